//! Pairs, embedded JSON and masked keys: bytes, a stream and a value must agree, and tokens come back.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sensitive_core::{Key, Keyring, Rules};
use serde_json::{Value, json};

static RULES: LazyLock<[Rules; 3]> = LazyLock::new(|| {
    Keyring::new(Key::from_bytes([1; 32])).install();
    [
        r#"{"extends": "common", "names": {"o": "omit", "*k": {"keep_back": 1}}, "$..p": "public"}"#,
        r#"{"otherwise": {"name": true, "map_keys": true}, "$..['a','B']": "public", "embedded": true, "ignore_case": true}"#,
        r#"{"names": {"*e": "encrypt"}, "embedded": true}"#,
    ]
    .map(|config| Rules::from_json(config.as_bytes()).unwrap())
});

fuzz_target!(|data: &[u8]| {
    let [common, allow_list, encrypting] = &*RULES;
    for rules in [common, allow_list] {
        let Ok(protected) = rules.protect_json(data) else { return };
        let mut streamed = Vec::new();
        rules.protector().documents(data, &mut streamed).unwrap();
        assert!(streamed == protected);
    }

    let Ok(value) = serde_json::from_slice::<Value>(data) else { return };
    let json = value.to_string().into_bytes();
    for rules in [common, allow_list] {
        assert!(
            rules.protect_json(&json).unwrap() == serde_json::to_vec(&rules.apply(&value)).unwrap()
        );
    }

    // Whatever stands beside it, the value of a pair in a string is hidden.
    let pair = format!(r#"{{"value":"hunter2","other":{value},"name":"DB_PASSWORD"}}"#);
    let protected = common.protect_json(json!([pair]).to_string().as_bytes()).unwrap();
    assert!(protected.starts_with(br#"["{\"value\":\"****\""#) || protected == br#"["****"]"#);

    // What is encrypted comes back. What is cut short or over a limit is masked, and does not.
    if let Ok(protected) = encrypting.protect_json(&json) {
        let restored = encrypting.restore_json(&protected).unwrap();
        let has_embedded = json.windows(2).any(|bytes| matches!(bytes, [b'\\', b'"']));
        assert!(
            restored == json || has_embedded || restored.windows(4).any(|bytes| bytes == b"****")
        );
    }
});
