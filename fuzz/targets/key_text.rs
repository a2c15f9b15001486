//! Any bytes as a key file, and any text in each encoding.
#![no_main]

use libfuzzer_sys::fuzz_target;
use sensitive_core::{ErrorKind, Keyring};

/// The ids of the keys.
fn from_file(bytes: &[u8]) -> Result<String, ErrorKind> {
    let path = std::env::temp_dir().join(format!("sensitive-fuzz-keys-{}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let keys = Keyring::from_file(&path);
    std::fs::remove_file(path).unwrap();
    keys.map(|keys| format!("{keys:?}")).map_err(|error| error.kind())
}

fuzz_target!(|data: &[u8]| {
    assert!(matches!(from_file(data), Ok(_) | Err(ErrorKind::BadKey)));

    let text = format!("\u{feff}{}", String::from_utf8_lossy(data));
    let parsed =
        text.parse::<Keyring>().map(|keys| format!("{keys:?}")).map_err(|error| error.kind());
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(from_file(&utf16), parsed);
});
