//! Any text as a column's cell: a token, an indexed cell, JSON or old plaintext.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sensitive_core::{
    ColumnType, Deserialize, Key, KeyId, KeyScope, Keyring, Sensitive, Serialize,
};
use serde_json::Value;

static KEYS: LazyLock<KeyScope> = LazyLock::new(|| {
    let of_fixtures = Key::from_bytes(std::array::from_fn(|n| n as u8));
    let keys = Keyring::new(Key::from_bytes([1; 32])).with_old_key(of_fixtures);
    keys.with_index_key(Key::from_bytes([2; 32])).scope()
});

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column, index(ignore_case, last = 9))]
struct Text(#[encrypt(at_rest, accept_plaintext, label = "user.field")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column)]
struct Any(#[encrypt(at_rest, accept_plaintext, label = "user.field")] Value);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column)]
struct Numbers(#[encrypt(at_rest, accept_plaintext, label = "user.field")] Vec<Option<f32>>);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column)]
struct Texts(#[encrypt(at_rest, accept_plaintext, label = "user.field")] Vec<Vec<String>>);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column)]
struct Record {
    #[encrypt(at_rest, accept_plaintext, label = "user.field")]
    a: Option<String>,
}

/// Whatever is renewed still holds the same value.
fn check<T: ColumnType>(text: &str) {
    let _ = T::from_plain_json(text);
    let found = T::inspect(text);
    if let (Ok(value), Ok(cell)) = (found.value(), found.renewed()) {
        assert!(T::from_cell(&cell).unwrap().same_value(value));
    }
}

fuzz_target!(|text: &str| {
    let _ = KeyId::of(text);
    if let Ok(Text(read)) = Text::from_plain_text(text) {
        assert_eq!(read, text);
    }
    KEYS.run_sync(|| {
        for check in
            [check::<Text>, check::<Any>, check::<Numbers>, check::<Texts>, check::<Record>]
        {
            check(text);
        }
    });
});
