//! Deterministic tokens and hashes of floats do not depend on how `serde_json` spells them.

use sensitive_core::{Deserialize, Sensitive, Serialize};

use crate::common::{keys, value};

#[derive(Serialize, Sensitive)]
struct Hashed<T>(#[sensitive(hash)] T);

#[derive(Deserialize)]
struct Case {
    bits: u8,
    text: String,
    token: String,
    hash: String,
}

#[test]
fn the_frozen_tokens_and_hashes_are_still_written() {
    fn check<T: Serialize>(number: T, case: &Case) {
        let token = keys().field("n").deterministic().encrypt(&number).unwrap();
        assert_eq!(token, case.token, "{}", case.text);
        assert_eq!(value(Hashed(number)), case.hash, "{}", case.text);
        assert_eq!(value(Hashed(&case.text)), case.hash, "the text is the spelling");
    }
    let cases: Vec<Case> =
        serde_json::from_str(include_str!("../fixtures/floats-v1.json")).unwrap();
    assert_eq!(cases.len(), 44);
    for case in cases {
        match case.bits {
            32 => check(case.text.parse::<f32>().unwrap(), &case),
            _ => check(case.text.parse::<f64>().unwrap(), &case),
        }
    }
}
