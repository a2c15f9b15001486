//! What the tests on SQLite and those on servers share.

pub mod behaviour;
pub mod diesel_table;
pub mod person;
pub mod sea_orm_table;
pub mod sessions;
pub mod sqlx_table;
pub mod table;

use sensitive_core::{Key, Keyring};

/// Tests share a process, so they put these in a scope and install none.
pub fn keys() -> Keyring {
    Keyring::new(key(1)).with_id_key(key(2)).with_index_key(key(3))
}

pub fn key(byte: u8) -> Key {
    Key::from_bytes([byte; 32])
}

pub async fn keyed<T>(work: impl Future<Output = T>) -> T {
    keys().scope().run(|| work).await
}

/// Everything an error shows: `Display`, `Debug`, and both for each `source()`.
pub fn shown(error: impl std::error::Error) -> String {
    let chain =
        std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
    chain.map(|error| format!("{error} {error:?} ")).collect()
}

#[track_caller]
pub fn assert_shows(text: &str, wanted: &[&str], hidden: &[&str]) {
    let missing: Vec<_> = wanted.iter().filter(|part| !text.contains(**part)).collect();
    let leaked: Vec<_> = hidden.iter().filter(|part| text.contains(**part)).collect();
    assert!(missing.is_empty() && leaked.is_empty(), "lacks {missing:?}, shows {leaked:?}: {text}");
}
