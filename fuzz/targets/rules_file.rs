//! Any bytes as a rules file in each format. Rules that load must do the same to bytes and a value.
#![no_main]

use std::sync::Once;

use libfuzzer_sys::fuzz_target;
use sensitive_core::{ErrorKind, Key, Keyring, Rules};
use serde_json::Value;

const DOCUMENT: &str = r#"{"a":[{"name":"b","value":"abc"},"to ana@example.com, b=1"],"b":{"A":"{\"b\":true}"},"é":null}"#;

fuzz_target!(|data: &[u8]| {
    static KEY: Once = Once::new();
    KEY.call_once(|| _ = Keyring::new(Key::from_bytes([1; 32])).install());

    for extension in ["json", "toml", "yaml"] {
        let path =
            std::env::temp_dir().join(format!("fuzz-rules-{}.{extension}", std::process::id()));
        std::fs::write(&path, data).unwrap();
        let loaded = Rules::from_file(&path);
        std::fs::remove_file(&path).unwrap();
        let rules = match loaded {
            Ok(rules) => rules,
            Err(error) => {
                assert!(matches!(error.kind(), ErrorKind::BadRule | ErrorKind::InvalidJson));
                assert!(error.to_string().contains("fuzz-rules-"));
                continue;
            }
        };
        // In the masked view a token is always the same text.
        sensitive_core::Context::masked().run(|| {
            let value: Value = serde_json::from_str(DOCUMENT).unwrap();
            let parse = |json: Vec<u8>| serde_json::from_slice::<Value>(&json).unwrap();
            let protected = rules.protect_json(DOCUMENT.as_bytes()).ok().map(parse);
            assert_eq!(protected, serde_json::to_value(rules.apply(value)).ok());
        });
    }
});
