//! What `sensitive_internals::guesses` assumes of formats, against the formats themselves.

use sensitive_core::{Deserialize, Sensitive, Serialize};
use sensitive_internals::guesses::private_names::RAW_JSON;

#[derive(Serialize, Deserialize, Sensitive)]
struct Masked<T>(#[sensitive(keep_back = 1)] T);

#[test]
fn each_untyped_format_is_known_by_its_name() {
    fn is_written(value: impl Serialize) -> [bool; 5] {
        [
            bincode::serialize(&value).is_ok(),
            postcard::to_stdvec(&value).is_ok(),
            bitcode::serialize(&value).is_ok(),
            bcs::to_bytes(&value).is_ok(),
            serde_bare::to_vec(&value).is_ok(),
        ]
    }

    assert_eq!(is_written(Masked("1234")), [true; 5]);
    assert_eq!(is_written(Masked(1234_u32)), [false; 5]);
}

#[test]
fn raw_json_is_known_by_its_name() {
    let raw = serde_json::value::RawValue::from_string(r#"{"pin":"1234"}"#.into()).unwrap();
    assert_eq!(toml::to_string(&raw).unwrap().split('"').nth(1), Some(RAW_JSON));
    assert_eq!(serde_json::to_string(&Masked(raw)).unwrap(), r#"{"pin":"***4"}"#);
}
