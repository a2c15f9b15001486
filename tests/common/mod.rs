//! Helpers that several test crates share. Each uses only some.
#![allow(dead_code)]

use proptest::test_runner::{Config, RngSeed};
use sensitive_core::{Context, Key, Keyring, Serialize};
use serde::de::DeserializeOwned;

/// The key of the known answers and the frozen fixtures.
pub const KEY: &str = "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f";

pub fn keys() -> Keyring {
    KEY.parse::<Keyring>().unwrap().with_id_key(KEY.parse().unwrap())
}

pub fn key(byte: u8) -> Key {
    Key::from_bytes([byte; 32])
}

/// The plain view with the test keys. Tests share a process, so they do not install any.
pub fn keyed() -> Context {
    Context::new().keyring(keys())
}

pub fn json<T: Serialize>(value: T) -> String {
    keyed().run(|| serde_json::to_string(&value)).unwrap()
}

pub fn value<T: Serialize>(value: T) -> serde_json::Value {
    serde_json::from_str(&json(value)).unwrap()
}

pub fn write_error<T: Serialize>(value: T) -> String {
    keyed().run(|| serde_json::to_string(&value)).unwrap_err().to_string()
}

pub fn read<T: DeserializeOwned>(json: &str) -> Result<T, String> {
    keyed().run(|| serde_json::from_str(json)).map_err(|error| error.to_string())
}

pub fn round_trip<T: Serialize + DeserializeOwned>(value: &T) -> T {
    read(&json(value)).unwrap()
}

/// Everything an error shows: `Display`, `Debug`, and both for each `source()`.
pub fn all_text(error: &dyn std::error::Error) -> String {
    format!("{error} {error:?} {}", error.source().map(all_text).unwrap_or_default())
}

/// Property tests run the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x5eed),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A value whose `Serialize` fails with a message that quotes it.
pub struct Failing(pub &'static str);

impl Serialize for Failing {
    fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        Err(serde::ser::Error::custom(format!("cannot write {}", self.0)))
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in: {text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, part: &str) {
    assert!(!text.contains(part), "`{part}` is in: {text}");
}
