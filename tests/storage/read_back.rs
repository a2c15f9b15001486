//! `at_rest` stores nothing that would not come back the same.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Debug;

use sensitive_core::{Deserialize, Sensitive, Serialize, Stored};
use serde::de::DeserializeOwned;
use serde_with::{DisplayFromStr, serde_as};

use crate::common::{assert_has, assert_lacks, json, keys, round_trip, value, write_error};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Record<T> {
    #[encrypt(at_rest)]
    field: T,
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
#[serde(untagged)]
enum Number {
    Narrow(i32),
    Wide(i64),
}

fn refusal<T: Serialize + DeserializeOwned>(field: T) -> String {
    let error = write_error(Stored(Record { field }));
    assert_has(&error, "field `field` of `Record`");
    assert_lacks(&error, "4821");
    error
}

#[test]
fn a_value_that_would_change_is_refused() {
    assert_has(&refusal(Number::Wide(4821)), "would come back changed");
    assert_has(
        &refusal([("a".to_owned(), vec![Number::Wide(4821)])].map(Some)),
        "would come back changed",
    );
}

#[test]
fn a_value_that_would_not_open_is_refused() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Big { number: u128 },
    }
    #[derive(Serialize, Deserialize)]
    struct Renamed {
        #[serde(rename(serialize = "out"))]
        pin: u16,
    }
    assert_has(&refusal(Tagged::Big { number: 4821 << 100 }), "cannot read the JSON");
    assert_has(&refusal(Renamed { pin: 4821 }), "cannot read the JSON");
}

#[test]
fn whatever_comes_back_is_stored() {
    fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(field: T) {
        let record = Stored(Record { field });
        assert_eq!(round_trip(&record), record);
    }
    check([Number::Narrow(1), Number::Wide(1 << 40)]);
    check((0..200).map(|n| (n, n.to_string())).collect::<HashMap<u8, _>>());
    check((0..200).collect::<HashSet<u8>>());
    check(BTreeMap::<String, Vec<Option<f32>>>::from([(String::new(), vec![None, Some(0.1)])]));
    check(serde_json::json!({ "a": [1, -1, 1.5, null, {}] }));
    check((uuid::Uuid::from_u128(7), chrono::NaiveDate::MAX, rust_decimal::Decimal::new(1990, 2)));
    check(Record { field: Stored(Record { field: vec![1] }) });
}

#[test]
fn a_fields_own_functions_are_checked_with_it() {
    fn hex<S: serde::Serializer>(number: &u8, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(&format_args!("{number:x}"))
    }
    #[serde_as]
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Paired(
        #[encrypt(at_rest)]
        #[serde_as(as = "DisplayFromStr")]
        u8,
    );
    #[derive(Serialize, Deserialize, Sensitive)]
    struct OneWay(
        #[encrypt(at_rest)]
        #[serde(serialize_with = "hex")]
        u8,
    );

    fn trimmed<'de, D: serde::Deserializer<'de>>(input: D) -> Result<String, D::Error> {
        String::deserialize(input).map(|text| text.trim().to_owned())
    }
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Trimmed(
        #[encrypt(at_rest)]
        #[serde(deserialize_with = "trimmed")]
        String,
    );

    assert_eq!(round_trip(&Stored(Trimmed("a".into()))).0.0, "a");
    assert_has(&write_error(Stored(Trimmed(" a".into()))), "would come back changed");
    assert_eq!(round_trip(&Stored(Paired(7))).0, Paired(7));
    assert_has(&write_error(Stored(OneWay(255))), "cannot read the JSON");
}

#[test]
fn a_borrowed_field_is_checked_as_its_owned_form() {
    #[derive(Serialize, Sensitive)]
    struct Borrowed<'a> {
        #[encrypt(at_rest)]
        name: Option<&'a str>,
        #[encrypt(at_rest)]
        note: Cow<'a, str>,
        #[encrypt(at_rest)]
        numbers: &'a [Number],
    }
    let row = |numbers| Stored(Borrowed { name: Some("Ana"), note: "hi".into(), numbers });
    let name = value(row(&[]))["name"].clone();
    assert_eq!(keys().field("name").decrypt::<String>(name.as_str().unwrap()).unwrap(), "Ana");
    assert_has(&json(row(&[Number::Narrow(1)])), r#""numbers":"enc1_"#);
    assert_has(&write_error(row(&[Number::Wide(1)])), "would come back changed");
}
