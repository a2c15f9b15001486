//! Any bytes as a log, and any text as a message.
#![no_main]

use std::io::BufReader;
use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sensitive_core::{ErrorKind, Layout, Rules};

static NOTHING_TO_FIND: LazyLock<Rules> = LazyLock::new(|| {
    let config = br#"{"$.a_name_that_is_too_long_to_be_guessed": "public", "bad_lines": "text", "scan": false}"#;
    Rules::from_json(config).unwrap()
});

fn line_ends(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}

fuzz_target!(|data: &[u8]| {
    assert!(Layout::of(data, true).is_some());

    let (mut protector, mut whole, mut in_pieces) =
        (Rules::common().protector(), Vec::new(), Vec::new());
    if let Err(error) = protector.lines(data, &mut whole) {
        // Only another encoding, seen at the very start, stops the run.
        return assert!(error.kind() == ErrorKind::InvalidJson && whole.is_empty());
    }
    assert_eq!(line_ends(&whole), line_ends(data));
    assert!(protector.counts().changes() > 0 || whole == data);
    Rules::common().protector().lines(BufReader::with_capacity(3, data), &mut in_pieces).unwrap();
    assert!(in_pieces == whole);

    let mut kept = Vec::new();
    NOTHING_TO_FIND.protect_json_lines(data, &mut kept).unwrap();
    assert!(kept == data || data.contains(&0));

    // No text before a named value can keep it clear.
    let before = String::from_utf8_lossy(data);
    if !before.contains("hunter2") {
        let mut masked = String::new();
        protector.text(&format!("{before}\n\npassword=hunter2"), &mut masked).unwrap();
        assert!(!masked.contains("hunter2"), "{masked:?}");
    }

    // In a string, with or without a prefix before its JSON, any text leaves the JSON valid.
    let record = serde_json::json!({ "log": before }).to_string();
    let (mut alone, mut prefixed) = (Vec::new(), String::new());
    protector.json(record.as_bytes(), &mut alone).unwrap();
    protector.text(&format!("web | {record}"), &mut prefixed).unwrap();
    serde_json::from_slice::<serde_json::Value>(&alone).unwrap();
    serde_json::from_str::<serde_json::Value>(&prefixed["web | ".len()..]).unwrap();
});
