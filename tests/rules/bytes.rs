use sensitive_core::ErrorKind;

use crate::common::{all_text, assert_has, assert_lacks};
use crate::{protect, try_protect};

const PIN: &str = r#"{"$..pin": {"keep_back": 1}}"#;

#[test]
fn every_byte_outside_a_match_stays() {
    let around = |pin| {
        format!(
            "\u{feff} {{\r\n\t\"z\" : 1E400, \"a\":[ -0.10 ,123456789012345678901234567890],\"s\":\"\\u00e9\\/\\ud800é\", \"pin\" :  {pin} }}\n"
        )
    };
    assert_eq!(try_protect(PIN, around("1234")).unwrap(), around("\"***4\""));
}

#[test]
fn escaped_and_repeated_keys_match() {
    assert_eq!(
        try_protect(
            PIN,
            r#"{"pin":12,"\u0070i\u006E":"\u0033\"","pin":"\ud83d\ude00b","pin ":12}"#
        )
        .unwrap(),
        r#"{"pin":"*2","\u0070i\u006E":"*\"","pin":"*b","pin ":12}"#
    );
}

#[test]
fn a_path_to_a_container_covers_all_of_it() {
    assert_eq!(
        protect(PIN, r#"{"pin": [12, {"k": true}, null, []]}"#),
        r#"{"pin": ["*2", {"k": "***e"}, null, []]}"#
    );
    assert_eq!(
        protect(r#"{"$.*": "redact"}"#, r#"{"a": [1, {}], "b": null}"#),
        r#"{"a": "****", "b": null}"#
    );
}

#[test]
fn omit_takes_exactly_one_comma() {
    for (json, expected) in [
        (r#"{ "x": 1 }"#, "{  }"),
        (r#"{ "x": 1, "a": 2 }"#, r#"{ "a": 2 }"#),
        (r#"{ "a": 2 , "x": [1] }"#, r#"{ "a": 2 }"#),
        (r#"{"x":1,"x":1,"a":2,"x":1,"x":1,"b":3,"x":1}"#, r#"{"a":2,"b":3}"#),
        (r#"{"x":null,"x":1}"#, "{}"),
        ("[0, 1, 2]", "[0, 2]"),
    ] {
        assert_eq!(protect(r#"{"$.x": "omit", "$[1]": "omit"}"#, json), expected);
    }
}

#[test]
fn invalid_json_gives_a_position_and_no_content() {
    for (json, position) in [
        ("", "line 1, byte 1"),
        ("{\"pin\":\n \"hunter2", "line 2, byte 10"),
        ("{\"pin\": hunter2}", "line 1, byte 9"),
        ("{'hunter2': 1}", "line 1, byte 2"),
        ("[\"hunter2\",]", "line 1, byte 12"),
        ("[\"hunter2\"}", "line 1, byte 11"),
        ("\"hunter2\" 1", "line 1, byte 11"),
        ("\"hunter2\t\"", "line 1, byte 9"),
        ("\"hunter2\\é\"", "line 1, byte 10"),
        ("\"hunter2\\u12\"", "line 1, byte 13"),
        ("[01]", "line 1, byte 3"),
        ("[1.]", "line 1, byte 4"),
        ("[-]", "line 1, byte 3"),
        ("[NaN]", "line 1, byte 2"),
    ] {
        for config in [PIN, r#"{"$": "redact"}"#, r#"{"$": "public"}"#] {
            let error = try_protect(config, json).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidJson);
            assert_has(&error.to_string(), &format!("invalid JSON at {position}: expected"));
            assert_lacks(&all_text(&error), "hunter2");
        }
    }
}

#[test]
fn another_encoding_is_named() {
    for text in ["[1]", "\u{feff}[1]"] {
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<_> = text.encode_utf16().flat_map(unit).collect();
            assert_has(&try_protect(PIN, bytes).unwrap_err().to_string(), "the input is UTF-16");
        }
        for unit in [u32::to_le_bytes, u32::to_be_bytes] {
            let bytes: Vec<_> = text.chars().map(u32::from).flat_map(unit).collect();
            assert_has(&try_protect(PIN, bytes).unwrap_err().to_string(), "the input is UTF-32");
        }
    }
    assert_has(
        &try_protect(PIN, b"[\n\"Jos\xe9\"]").unwrap_err().to_string(),
        "not UTF-8 at line 2, byte 5",
    );
}

#[test]
fn nesting_stops_at_256_levels() {
    let nested = |depth, inner| format!("{}{inner}{}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(
        try_protect(PIN, nested(255, r#"{"pin":12}"#)).unwrap(),
        nested(255, r#"{"pin":"*2"}"#)
    );
    for config in [PIN, r#"{"$": "redact"}"#] {
        assert_eq!(try_protect(config, nested(257, "")).unwrap_err().kind(), ErrorKind::TooLarge);
    }
}

#[test]
fn an_unpaired_surrogate_is_masked_like_any_text() {
    let protected = try_protect(PIN, r#"{"\ud800":1,"pin":"a\ud800b"}"#).unwrap();
    assert_eq!(protected.replace('*', ""), r#"{"\ud800":1,"pin":"b"}"#);
}
