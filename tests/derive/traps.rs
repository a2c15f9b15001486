//! Where adding `serialize_with` and `deserialize_with` could change what serde does.

use std::fmt::Display;
use std::str::FromStr;

use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde::{Deserializer, Serializer};
use serde_json::value::RawValue;

use crate::common::{assert_has, json, keys, read, round_trip, value};

#[test]
fn empty_null_and_absent_stay_apart() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Patch {
        #[encrypt]
        sealed: Option<String>,
        #[sensitive(keep_back = 1)]
        masked: Option<String>,
        #[encrypt]
        #[serde(skip_serializing_if = "Option::is_none")]
        absent: Option<String>,
        #[sensitive]
        boxed: Box<Option<String>>,
    }

    let none = Patch { sealed: None, masked: None, absent: None, boxed: Box::new(None) };
    assert_eq!(json(&none), r#"{"sealed":null,"masked":null,"boxed":null}"#);
    assert_eq!(round_trip(&none), none);
    assert_eq!(read::<Patch>("{}").unwrap(), none);

    let empty = || Some(String::new());
    let empty = Patch { sealed: empty(), masked: empty(), absent: empty(), boxed: Box::new(None) };
    assert_eq!(value(&empty)["masked"], "");
    assert_has(&json(&empty), r#""sealed":"enc1_"#);
    assert_eq!(round_trip(&empty), empty);
}

#[test]
fn a_patch_tells_null_from_absent() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Patch {
        #[encrypt]
        #[serde(
            default,
            skip_serializing_if = "Option::is_none",
            with = "serde_with::rust::double_option"
        )]
        note: Option<Option<String>>,
    }

    for note in [None, Some(None), Some(Some(String::new()))] {
        let patch = Patch { note };
        assert_eq!(round_trip(&patch), patch);
    }
}

#[test]
fn defaults_still_win() {
    #[derive(Deserialize, Sensitive)]
    #[serde(default)]
    struct Container {
        #[encrypt]
        note: Option<u8>,
    }
    impl Default for Container {
        fn default() -> Self {
            Self { note: Some(1) }
        }
    }
    fn two() -> Option<u8> {
        Some(2)
    }
    #[derive(Deserialize, Sensitive)]
    struct Own {
        #[sensitive]
        #[serde(default = "two")]
        note: Option<u8>,
    }

    assert_eq!(read::<Container>("{}").unwrap().note, Some(1));
    assert_eq!(read::<Own>("{}").unwrap().note, Some(2));
}

#[test]
fn required_fields_stay_required() {
    #[derive(Deserialize, Sensitive, PartialEq, Debug)]
    struct Tuple(u8, #[encrypt] Option<u8>);
    #[derive(Deserialize, Sensitive, PartialEq, Debug)]
    struct Named {
        #[encrypt]
        pin: u8,
    }

    assert_has(&read::<Tuple>("[1]").unwrap_err(), "invalid length 1");
    assert_has(&read::<Named>("{}").unwrap_err(), "missing field `pin`");
}

#[test]
fn a_fields_own_functions_run_inside_the_rule() {
    fn write<T: Display, S: Serializer>(value: &T, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(&format_args!("#{value}"))
    }
    fn parse<'de, T: FromStr, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
        String::deserialize(input)?[1..].parse().map_err(|_| serde::de::Error::custom("bad"))
    }
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Own<T> {
        #[sensitive(keep_front = 2)]
        #[serde(serialize_with = "write", skip_deserializing)]
        masked: u32,
        #[encrypt]
        #[serde(serialize_with = "write", deserialize_with = "parse", rename = "s")]
        #[serde(bound(serialize = "T: Display", deserialize = "T: FromStr"))]
        sealed: T,
    }

    let own = Own { masked: 1234, sealed: 56_u8 };
    let written = value(&own);
    assert_eq!(written["masked"], "#1***");
    assert_eq!(keys().field("s").decrypt::<String>(written["s"].as_str().unwrap()).unwrap(), "#56");
    assert_eq!(round_trip(&own).sealed, 56);
}

#[test]
fn raw_values_are_masked_leaf_by_leaf_and_encrypted_whole() {
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Raw {
        #[sensitive(keep_back = 1)]
        masked: Box<RawValue>,
        #[sensitive(round = 1)]
        rounded: Box<RawValue>,
        #[encrypt]
        sealed: Box<RawValue>,
    }
    let raw = |json: &str| RawValue::from_string(json.to_owned()).unwrap();

    let text = r#"{"z": ["a\u0062c", 123456789012345678901234567890, null], "a": true}"#;
    let record = Raw {
        masked: raw(text),
        rounded: raw("[1.25, 12345678901234567890.04]"),
        sealed: raw(text),
    };
    assert_has(
        &json(&record),
        r#""masked":{"z":["**c","*****************************0",null],"a":"***e"}"#,
    );
    assert_has(&json(&record), r#""rounded":[1.3,12345678901234567890.0]"#);
    assert_eq!(round_trip(&record).sealed.get(), text);

    let deep = Raw { masked: raw(&format!("{}{}", "[".repeat(5000), "]".repeat(5000))), ..record };
    assert_has(&crate::common::write_error(&deep), "field `masked`");
}

/// `.ci/run` also runs this with `serde_json`'s `arbitrary_precision`, where a number is a struct.
#[test]
fn json_numbers_are_leaves() {
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Numbers {
        #[sensitive(keep_back = 1)]
        masked: serde_json::Value,
        #[sensitive(round = 1)]
        rounded: serde_json::Value,
        #[encrypt(deterministic)]
        sealed: serde_json::Value,
    }

    let number: serde_json::Value = serde_json::from_str("12.25").unwrap();
    let numbers =
        Numbers { masked: number.clone(), rounded: number.clone(), sealed: number.clone() };
    assert_has(&json(&numbers), r#"{"masked":"****5","rounded":12.3,"sealed":"enc1_"#);
    assert_eq!(round_trip(&numbers).sealed, number);
}

#[test]
fn a_type_with_no_rule_needs_no_guard() {
    #[derive(serde::Serialize, Sensitive)]
    struct Plain(#[sensitive(public)] u8);
    #[derive(Serialize, serde::Deserialize, Sensitive)]
    struct Masked(#[sensitive] String);

    assert_eq!(json(Plain(1)), "1");
    assert_eq!(json(read::<Masked>("\"a\"").unwrap()), "\"****\"");
}

#[test]
fn conversions_that_bypass_nothing_are_allowed() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[serde(from = "u32")]
    struct Pin(#[sensitive(keep_back = 1)] String);
    impl From<u32> for Pin {
        fn from(pin: u32) -> Self {
            Self(pin.to_string())
        }
    }

    assert_eq!(json(read::<Pin>("1234").unwrap()), "\"***4\"");
}
