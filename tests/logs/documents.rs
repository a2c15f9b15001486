use std::io;

use sensitive_core::{ErrorKind, Layout};
use serde_json::{Value, json};

use crate::common::{assert_has, keyed};
use crate::rules;

/// Arrays and objects that are far longer than what a stream reads at a time.
fn export() -> Value {
    let user = |id: usize| json!({"id": id, "name": "José 😀", "pin": [id, true, null], "note": "é".repeat(id % 50)});
    let by_mail: serde_json::Map<_, _> =
        (0..3000).map(|id| (format!("u{id}@example.com"), json!(id))).collect();
    json!({
        "a": "x".repeat(200_000),
        "by": by_mail,
        "env": {"Value": vec!["hunter2"; 10_000], "name": "token"},
        "users": (0..1500).map(user).collect::<Vec<_>>(),
        "z": [],
    })
}

#[test]
fn a_stream_gives_what_one_call_gives() {
    for config in [
        r#"{"extends": "common", "$.users[1400].name": {"required": true}}"#,
        r#"{"$['a','z']": "omit", "$.users[0,1,700,1499]": "omit", "$.by.*": "omit", "$..id": {"encrypt": "deterministic"}}"#,
        r#"{"otherwise": {"name": true, "map_keys": true}, "$.users": "redact"}"#,
    ] {
        let rules = rules(config);
        for json in [export().to_string(), format!("\u{feff}{:#}\r\n", export())] {
            let (mut whole, mut streaming) = (rules.protector(), rules.protector());
            let (mut expected, mut streamed) = (Vec::new(), Vec::new());
            keyed().run(|| whole.json(json.as_bytes(), &mut expected)).unwrap();
            keyed().run(|| streaming.documents(json.as_bytes(), &mut streamed)).unwrap();
            assert!(streamed == expected && expected != json.as_bytes(), "{config}");
            assert!(whole.counts().matches().eq(streaming.counts().matches()));
            assert_eq!(whole.counts().changes(), streaming.counts().changes());
            assert_eq!(streaming.counts().lines(), json.lines().count() as u64);
        }
    }
}

#[test]
fn every_token_survives_the_edge_of_a_read() {
    let rules = rules(r#"{"$..pin": {"keep_back": 1}}"#);
    let tail = r#"false, {"pin" : -12.5e+10, "é\u00e9": "😀"}, [ ], null] 12 "#;
    for padding in 65_536 - tail.len() - 4..65_536 {
        let json = format!("[\"{}\",{tail}", "x".repeat(padding));
        let mut out = Vec::new();
        rules.protector().documents(json.as_bytes(), &mut out).unwrap();
        assert!(out == json.replace("-12.5e+10", "\"********0\"").as_bytes(), "{padding}");
    }
}

#[test]
fn an_error_far_into_a_stream_has_its_true_place() {
    let rules = rules(r#"{"$..pin": "redact"}"#);
    let json = format!("{:#}", export()).into_bytes();
    let (start, end) = json.split_at(json.len() - 10);
    for damaged in [
        start.to_vec(),
        [start, b"?", end].concat(),
        [start, b"\xe9", end].concat(),
        vec![b'['; 100_000],
    ] {
        let expected = rules.protect_json(&damaged).unwrap_err();
        assert_eq!(rules.protector().documents(&damaged[..], io::sink()), Err(expected));
    }
}

#[test]
fn a_string_that_never_ends_is_refused() {
    let endless = io::Read::chain(&b"[\n\""[..], io::repeat(b'x'));
    let error = rules(r#"{"$": "public"}"#).protector().documents(endless, io::sink()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
    assert_has(&error.to_string(), "line 2, byte 1 is over the limit of 16 MiB");
}

#[test]
fn a_document_over_lines_is_never_taken_for_a_log() {
    for document in [
        &b"{\n  \"a\": 1\n}\n"[..],
        b"\xef\xbb\xbf\r\n[\r\n{\"a\":1},\r\n{\"a\":2}\r\n]",
        b"[{\"a\":1},\n {\"a\":2}]",
        b"{\n  \"a\": NaN\n}",
        b"{\n  // note\n}",
        b"{\"users\": [\n  {\"a\": NaN}\n]}",
        b"{\"a\": 1,\n  b: 2}",
        b"[{\n  \"a\": \"Jos\xe9\",\n  \"b\": \"cut",
        b"{\n",
    ] {
        assert_eq!(
            Layout::of(document, true),
            Some(Layout::Documents),
            "{}",
            document.escape_ascii()
        );
        for end in 0..document.len() {
            assert_ne!(
                Layout::of(&document[..end], false),
                Some(Layout::Lines),
                "{}",
                document[..end].escape_ascii()
            );
        }
    }
    assert_eq!(
        Layout::of(format!("[{}", "1,".repeat(8 << 20)).as_bytes(), false),
        Some(Layout::Documents)
    );
}

#[test]
fn a_log_is_known_by_its_first_lines() {
    for log in [
        "{\"a\":1}\n",
        "Listening on :3000\n",
        "[INFO] ready\n",
        "[2026-01-02 03:04:05] ready\n",
        "{\"a\":\"cut\n",
        "{\"a\":NaN}\n",
        "{\"a\":1,\n{\"a\":2}\n",
        "{\"a\":\n{\"a\":2}\n{\"a\":3}\n",
    ] {
        assert_eq!(Layout::of(log.as_bytes(), false), Some(Layout::Lines), "{log}");
    }
    for all in ["", "\n", "[1]", "{\"a\":"] {
        assert_eq!(Layout::of(all.as_bytes(), true), Some(Layout::Lines), "{all}");
    }
}
