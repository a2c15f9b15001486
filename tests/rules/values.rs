//! `Rules::apply` on what a `Value` cannot be.

use std::cell::Cell;
use std::collections::BTreeMap;

use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde_json::value::RawValue;

use crate::common::{Failing, assert_has, assert_lacks, json, keyed, write_error};
use crate::{rules, try_protect};

#[derive(Serialize)]
enum Event {
    Unit,
    Newtype(u8),
    Tuple(u8, Option<String>),
    Struct { pin: u8, other: f64 },
}

#[derive(Serialize)]
struct Everything {
    events: [Event; 4],
    #[serde(flatten)]
    flattened: BTreeMap<&'static str, u8>,
    numbered: BTreeMap<i8, bool>,
    optional: BTreeMap<Option<uuid::Uuid>, char>,
    raw: Box<RawValue>,
    unit: (),
}

#[test]
fn paths_name_what_json_shows() {
    let everything = Everything {
        events: [
            Event::Unit,
            Event::Newtype(12),
            Event::Tuple(34, Some("ab".into())),
            Event::Struct { pin: 56, other: 1.25 },
        ],
        flattened: [("pin", 78)].into(),
        numbered: [(-1, true)].into(),
        optional: [(Some(uuid::Uuid::nil()), 'c')].into(),
        raw: RawValue::from_string(r#"{"pin":[90,1.50]}"#.into()).unwrap(),
        unit: (),
    };
    let clear = json(&everything);
    let by_id = format!("$.optional['{}']", uuid::Uuid::nil());
    for path in [
        "$..pin",
        "$.events[*].*",
        "$.events[0]",
        "$..Tuple[1]",
        "$.numbered['-1']",
        &by_id,
        "$.raw.pin[0]",
    ] {
        for rule in ["\"redact\"", "\"omit\"", "\"hash\"", r#"{"keep_back": 1}"#] {
            let config = format!(r#"{{"{path}": {rule}, "$.unit": "redact"}}"#);
            let applied = json(rules(&config).apply(&everything));
            assert_ne!(applied, clear, "{config}");
            assert_eq!(applied, try_protect(&config, &clear).unwrap(), "{config}");
        }
        let config = format!(r#"{{"{path}": "encrypt"}}"#);
        let applied = json(rules(&config).apply(&everything));
        assert_has(&applied, "enc1_");
        assert_eq!(crate::try_restore(&config, &applied).unwrap(), clear, "{config}");
    }
}

#[test]
fn a_path_reaches_the_elements_of_bytes() {
    assert_eq!(json(rules(r#"{"$[1]": "redact"}"#).apply(c"ab")), r#"[97,"****"]"#);
}

#[test]
fn a_value_is_serialized_once() {
    struct Once(Cell<Vec<u8>>);
    impl Serialize for Once {
        fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            out.collect_seq(self.0.take())
        }
    }

    assert_eq!(
        json(rules(r#"{"$..[1]": "redact"}"#).apply([Once(vec![1, 2].into())])),
        r#"[[1,"****"]]"#
    );
}

#[test]
fn a_types_own_rules_apply_first() {
    #[derive(Serialize, Sensitive)]
    struct Login {
        #[sensitive]
        password: &'static str,
        user: &'static str,
    }

    let login = Login { password: "hunter2", user: "maria" };
    assert_eq!(
        json(rules(r#"{"$": {"keep_back": 2}}"#).apply(login)),
        r#"{"password":"****","user":"***ia"}"#
    );
}

#[test]
fn binary_formats_stay_readable() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Row<T>(T, Option<u8>, String, u8);
    #[derive(Deserialize, Sensitive, PartialEq, Debug)]
    struct Opened(#[encrypt] Option<u8>, Option<u8>, String, u8);

    let config = rules(r#"{"$[0]": "encrypt", "$[1]": "omit", "$[2]": "name"}"#);
    let bytes = keyed()
        .run(|| postcard::to_stdvec(&config.apply(Row(Some(1), Some(2), "Maria".into(), 4))))
        .unwrap();
    assert_eq!(
        keyed().run(|| postcard::from_bytes(&bytes)),
        Ok(Opened(Some(1), None, "M****".into(), 4))
    );
    assert_has(
        &rmp_serde::to_vec(&rules(r#"{"$[0]": "omit"}"#).apply([1])).unwrap_err().to_string(),
        "`omit` cannot",
    );
}

#[test]
fn a_failing_value_is_not_quoted() {
    assert_lacks(&write_error(rules(r#"{"$[0]": "name"}"#).apply([Failing("hunter2")])), "hunter2");
}

#[test]
fn omit_declares_the_length_that_is_written() {
    #[derive(Serialize)]
    struct Pair(u8, u8);
    #[derive(Serialize)]
    struct Shapes {
        pin: u8,
        list: Vec<u8>,
        tuple: (u8, u8),
        pair: Pair,
        map: BTreeMap<&'static str, u8>,
        events: BTreeMap<&'static str, Event>,
    }

    let shapes = Shapes {
        pin: 1,
        list: vec![1, 2, 3],
        tuple: (1, 2),
        pair: Pair(1, 2),
        map: [("a", 1), ("pin", 2)].into(),
        events: [("a", Event::Tuple(1, None)), ("b", Event::Struct { pin: 1, other: 0.5 })].into(),
    };
    for config in [
        r#"{"$..pin": "omit", "$..[0]": "omit"}"#,
        r#"{"names": {"pin": "omit"}}"#,
        r#"{"$.*.*": "omit"}"#,
    ] {
        let (protected, mut bytes) = (rules(config).apply(&shapes), Vec::new());
        let format = rmp_serde::Serializer::new(&mut bytes);
        protected.serialize(&mut format.with_struct_map().with_human_readable()).unwrap();
        let read: serde_json::Value = rmp_serde::from_slice(&bytes).unwrap();
        assert_eq!(read, crate::common::value(&protected), "{config}");
    }
}
