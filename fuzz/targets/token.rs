//! Any text as a token, and any change to a good one.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sensitive_core::{Context, Deserialize, Key, Keyring, Sensitive};
use serde_json::Value;

static KEYS: LazyLock<Keyring> = LazyLock::new(|| {
    Keyring::new(Key::from_bytes([1; 32]))
        .with_old_key(Key::from_bytes(std::array::from_fn(|n| n as u8)))
});

#[derive(Deserialize, Sensitive)]
#[allow(dead_code)]
struct Record {
    #[encrypt(label = "card")]
    a: Option<String>,
    #[encrypt(label = "card", accept_plaintext)]
    b: Option<Value>,
    #[encrypt(label = "card", accept_plaintext)]
    #[sensitive(card, reject_masked)]
    c: Option<(i8, String)>,
}

fuzz_target!(|data: &[u8]| {
    let (field, text) = (KEYS.field("card").deterministic(), String::from_utf8_lossy(data));
    if let Ok(value) = field.decrypt::<Value>(&text) {
        assert_eq!(field.decrypt::<Value>(&field.rewrap(&text).unwrap()), Ok(value));
    }
    let _ = Context::new().keyring(KEYS.clone()).run(|| serde_json::from_slice::<Record>(data));

    let good = field.encrypt(&text).unwrap();
    assert_eq!(field.decrypt::<String>(&good).unwrap(), text);
    if let [at, change @ 1..=255, ..] = *data {
        let mut changed = good.into_bytes();
        let at = usize::from(at) % changed.len();
        changed[at] ^= change;
        assert!(field.decrypt::<String>(&String::from_utf8_lossy(&changed)).is_err());
    }
});
