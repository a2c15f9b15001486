//! The JSON rewriter, with `serde_json` as the judge of what is JSON and what it holds.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sensitive_core::{ErrorKind, Key, Keyring, Rules};
use serde::de::IgnoredAny;
use serde_json::Value;

static RULES: LazyLock<[Rules; 4]> = LazyLock::new(|| {
    Keyring::new(Key::from_bytes([1; 32])).install();
    [
        r#"{"$..*": "public"}"#,
        r#"{"$..a": "redact", "$..o": "omit", "$..[1]": "omit"}"#,
        r#"{"$..e": "encrypt", "$[0]": "encrypt"}"#,
        r#"{"otherwise": "name", "$..r": {"round": 1}, "$..k": {"keep_back": 2}, "$..m": "email", "$..p": {"pattern": "(a)\\w?", "group": 1}}"#,
    ]
    .map(|config| Rules::from_json(config.as_bytes()).unwrap())
});

fuzz_target!(|data: &[u8]| {
    let [untouched, whole, encrypting, partial] = &*RULES;
    let _ = (encrypting.restore_json(data), partial.protect_json_lines(data, std::io::sink()));

    let body = data.strip_prefix("\u{feff}".as_bytes()).unwrap_or(data);
    let is_json = |json| {
        str::from_utf8(json).is_ok_and(|text| serde_json::from_str::<IgnoredAny>(text).is_ok())
    };
    match untouched.protect_json(data) {
        Ok(same) => assert!(same == data && is_json(body)),
        Err(error) => return assert!(error.kind() == ErrorKind::TooLarge || !is_json(body)),
    }
    let masked = partial.protect_json(body).unwrap();
    assert!(is_json(&masked));

    let parse = |json: &[u8]| serde_json::from_slice::<Value>(json);
    if let Ok(value) = parse(body) {
        assert_eq!(
            parse(&whole.protect_json(body).unwrap()).unwrap(),
            serde_json::to_value(whole.apply(&value)).unwrap()
        );
        assert_eq!(
            parse(&encrypting.restore_json(&encrypting.protect_json(body).unwrap()).unwrap())
                .unwrap(),
            value
        );
    }
});
