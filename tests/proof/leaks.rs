//! A marker in a protected field shows only where the views table says clear.

use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::prelude::*;
use sensitive_core::{
    Audience, Context, Deserialize, Plain, Rules, Sensitive, Serialize, Stored, masked, masked_copy,
};
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::common::{all_text, key, keyed, seeded};

const SUPPORT: Audience = Audience::new("support");

/// Whether the plain, masked, stored and revealed views are clear.
type Row = [bool; 4];
const MASK: Row = [false, false, true, true];
const LOG_ONLY: Row = [true, false, true, true];
const ENCRYPT: Row = [false, false, false, true];
const AT_REST: Row = [true, false, false, true];

fn views() -> [Context; 4] {
    [Context::new(), Context::masked(), Context::stored(), Context::revealed()]
}

fn text<E: std::error::Error>(written: Result<impl AsRef<[u8]>, E>) -> Result<String, String> {
    written
        .map(|bytes| String::from_utf8_lossy(bytes.as_ref()).into_owned())
        .map_err(|error| all_text(&error))
}

/// The output or the error of each format. The first four can write every type here.
fn formats(value: &impl Serialize) -> [Result<String, String>; 7] {
    let mut csv = csv::Writer::from_writer(Vec::new());
    [
        text(serde_json::to_vec(value)),
        text(serde_yaml_ng::to_string(value)),
        text(rmp_serde::to_vec_named(value)),
        text(postcard::to_stdvec(value)),
        text(toml::to_string(value)),
        text(serde_urlencoded::to_string(value)),
        text(csv.serialize(value).map(|()| csv.into_inner().unwrap())),
    ]
}

fn check<T: Serialize + DeserializeOwned + Debug>(
    record: &T,
    row: Row,
    marker: &str,
    formats_with_text: usize,
) {
    let hidden = |place: &str, shown: &str| {
        assert!(!shown.contains(marker), "{place} of {record:?}: {shown}")
    };
    for (view, clear) in views().into_iter().zip(row) {
        keyed().run(|| {
            for (index, output) in formats(&view.apply(record)).into_iter().enumerate() {
                match output {
                    Ok(output) if clear => assert!(
                        index >= formats_with_text || output.contains(marker),
                        "{record:?}: {output}"
                    ),
                    Ok(output) => hidden("output", &output),
                    Err(error) => {
                        assert!(index >= 4, "{error}");
                        hidden("error", &error);
                    }
                }
            }
            let applied = view.clone().audience(SUPPORT).apply(record);
            hidden("printing", &format!("{applied} {applied:#?}"));
            view.run(|| {
                hidden("printing", &format!("{record:?} {record:#?} {}", masked(record)));
                let copy = masked_copy(record)
                    .map(|copy| serde_json::to_string(&sensitive_core::revealed(copy)).unwrap());
                hidden("copy", &copy.unwrap_or_else(|error| all_text(&error)));
            });
        });
        check_errors::<T>(&view, marker);
        check_errors::<Stored<T>>(&view, marker);
        check_errors::<Plain<T>>(&view, marker);
    }
    let wrapped = (Stored(record), Plain(record));
    hidden("printing a wrapper", &format!("{wrapped:?} {}", masked(&wrapped)));
    for output in formats(&masked(&wrapped)) {
        hidden("a wrapper in the masked view", &output.unwrap_or_else(|error| error));
    }
    for (wrapped, clear) in
        keyed().run(|| [(formats(&wrapped.0), row[2]), (formats(&wrapped.1), row[0])])
    {
        for output in wrapped.into_iter().flatten() {
            assert!(clear || !output.contains(marker), "a wrapper of {record:?}: {output}");
        }
    }
}

/// Sends the marker in every wrong shape, and inside tokens that open and that do not.
fn check_errors<T: DeserializeOwned>(view: &Context, marker: &str) {
    let number: u64 = marker.parse().unwrap();
    let shapes = [
        json!(marker),
        json!(number),
        json!([[number]]),
        json!({ marker: { marker: marker } }),
        json!(format!("enc1_{marker}")),
    ];
    let keyrings = [crate::common::keys(), sensitive_core::Keyring::new(key(9))];
    let tokens = keyrings.iter().flat_map(|keys| {
        shapes.iter().map(|shape| json!(keys.field("field").encrypt(shape).unwrap()))
    });
    for sent in shapes.iter().cloned().chain(tokens).map(|field| json!({ "field": field })) {
        let errors = keyed().run(|| {
            view.run(|| {
                [
                    serde_json::from_str::<T>(&sent.to_string())
                        .err()
                        .map(|error| all_text(&error)),
                    T::deserialize(&sent).err().map(|error| all_text(&error)),
                    rmp_serde::from_slice::<T>(&rmp_serde::to_vec(&sent).unwrap())
                        .err()
                        .map(|error| all_text(&error)),
                ]
            })
        });
        errors.into_iter().flatten().for_each(|error| assert!(!error.contains(marker), "{error}"));
    }
}

#[derive(Serialize, Deserialize, Clone)]
enum Nested {
    Deep { items: Vec<BTreeMap<String, Option<String>>> },
}

fn length(text: &str, _: &Context) -> String {
    text.len().to_string()
}

/// Each rule gets the marker as a string, where the rule would show the text around it, and nested.
macro_rules! rules {
    ($marker:ident; $($(#[$rule:meta])+ $row:ident $text:expr;)*) => {$({
        #[derive(Serialize, Deserialize, Sensitive)]
        #[sensitive(debug)]
        struct Record<T> {
            $(#[$rule])+
            field: Option<T>,
        }
        let text: String = $text;
        let nested = Nested::Deep { items: vec![[("key".to_owned(), Some(text.clone()))].into()] };
        check(&Record { field: Some(text) }, $row, &$marker, 7);
        check(&Record { field: Some(nested) }, $row, &$marker, 7);
    })*};
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn derived_rules(marker in "[1-9][0-9]{7}", front in "[a-zé😀]{2,5}", back in "[a-zé\"\n]{4,9}") {
        let around = || format!("{front}{marker}{back}");
        rules! {
            marker;
            #[sensitive] MASK around();
            #[sensitive(replace = "x", reject_masked)] MASK around();
            #[sensitive(keep_front = 2, keep_back = 4, reveal = [SUPPORT])] MASK around();
            #[sensitive(keep_back = 4, width = 3, log_only)] LOG_ONLY around();
            #[sensitive(pattern = r"\D(\d+)", group = 1, no_match = "keep")] MASK around();
            #[sensitive(pattern = r"(\D)\d+", replace = "$1#")] MASK around();
            #[sensitive(pattern = "never matches")] MASK around();
            #[sensitive(email)] MASK format!("{front}{marker}@example.com");
            #[sensitive(name)] MASK around();
            #[sensitive(phone)] MASK format!("+1 {marker} 0000");
            #[sensitive(card, keep_front = 4)] MASK format!("0000{marker}0000");
            #[sensitive(id_number)] MASK format!("{marker}-000X");
            #[sensitive(ip)] MASK around();
            #[sensitive(round = 1)] MASK format!("0.0{marker}");
            #[sensitive(hash)] MASK around();
            #[sensitive(omit)] MASK around();
            #[sensitive(with = length)] MASK around();
            #[encrypt(at_rest)] AT_REST around();
            #[encrypt(at_rest, accept_plaintext)] #[sensitive(keep_back = 4, log_only)] AT_REST around();
            #[encrypt(at_rest)] #[sensitive(keep_back = 4, reveal = [SUPPORT], reject_masked)] ENCRYPT around();
            #[encrypt(at_rest)] #[sensitive(omit)] ENCRYPT around();
            #[encrypt] ENCRYPT around();
            #[encrypt(accept_plaintext)] #[sensitive(keep_back = 4, reveal = [SUPPORT])] ENCRYPT around();
        }
    }

    #[test]
    fn ids(id in 10_000_000_u64..100_000_000) {
        #[derive(Serialize, Deserialize, Sensitive)]
        #[sensitive(debug)]
        struct Record {
            #[obfuscate(bits = 53)]
            field: u64,
        }
        // Binary formats do not spell numbers out.
        check(&Record { field: id }, MASK, &id.to_string(), 2);
    }

    #[test]
    fn path_rules(marker in "[1-9][0-9]{7}") {
        let document = json!({ "a": [{ "secret": format!("ab{marker}wxyz") }], "secret": { "n": [marker.parse::<u64>().unwrap()] } });
        let bytes = document.to_string().into_bytes();
        for rule in ["\"redact\"", "\"omit\"", "\"hash\"", "\"encrypt\"", "\"name\"", "\"ip\"", r#"{"keep_back": 4}"#] {
            let rules = Rules::from_json(format!(r#"{{"$..secret": {rule}}}"#).as_bytes()).unwrap();
            for view in views() {
                let mut shown = keyed().run(|| formats(&view.apply(rules.apply(&document)))).to_vec();
                // Every prefix but the whole is an error.
                shown.extend((0..=bytes.len()).map(|end| text(keyed().run(|| view.run(|| rules.protect_json(&bytes[..end]))))));
                shown.extend(keyed().run(|| rules.restore_json(&bytes)).err().map(|error| Err(all_text(&error))));
                shown.push(Ok(format!("{:?}", rules.apply(&document))));
                let shown = format!("{shown:?}");
                prop_assert!(!shown.contains(&marker), "{}", shown);
            }
        }
    }
}
