use serde_json::json;

use crate::common::{assert_lacks, keyed};
use crate::{protect, rules};

const PIN: &str = r#"{"embedded": true, "$..pin": "redact"}"#;

fn quoted(text: &str) -> String {
    json!(text).to_string()
}

#[test]
fn json_in_a_string_gets_the_rules_of_its_place() {
    let config = r#"{"embedded": true, "$.body.users[1]": "omit", "$.pin": "redact", "names": {"token": "redact"}}"#;
    let body = |text| json!({"body": text}).to_string();
    assert_eq!(
        protect(config, &body("\n {\"users\": [1, 2], \"pin\": 1.50, \"Token\": 3}")),
        body("\n {\"users\": [1], \"pin\": 1.50, \"Token\": \"****\"}")
    );
    let text = quoted(r#"{"pin":1}"#);
    assert_eq!(protect(r#"{"$..pin": "redact"}"#, &text), text);
}

#[test]
fn a_string_with_no_match_keeps_its_escapes() {
    let json = r#"["{\"a\":\"\u00e9\/\"}","[INFO] pin=1","{","pin=1"]"#;
    assert_eq!(protect(PIN, json), json);
}

#[test]
fn json_that_is_cut_short_is_text() {
    for (cut, expected) in [
        (r#"{"a":1,"pin":"12"#, r#"{"a":1,"pin":"****"#),
        (r#"[{"pin":[1,2],"b":tr"#, r#"[{"pin":****,"b":tr"#),
        (r#"{"a":"{\"pin\":\"12\"}"..."#, r#"{"a":"{\"pin\":\"****\"}"..."#),
        ("{'pin': '12'}", "{'pin': '****'}"),
    ] {
        assert_eq!(protect(PIN, &format!("[{}]", quoted(cut))), format!("[{}]", quoted(expected)));
    }
}

#[test]
fn past_the_limits_the_string_is_hidden_whole() {
    let wrapped = |times, json: &str| {
        (0..times).fold(json.to_owned(), |json, _| format!("[{}]", quoted(&json)))
    };
    assert_eq!(protect(PIN, &wrapped(4, r#"{"pin":1}"#)), wrapped(4, r#"{"pin":"****"}"#));
    assert_eq!(protect(PIN, &wrapped(5, r#"{"pin":1}"#)), wrapped(4, r#"["****"]"#));

    let nested = |depth| quoted(&format!("{}{}", "[".repeat(depth), "]".repeat(depth)));
    assert_eq!(protect(PIN, &nested(64)), nested(64));
    assert_eq!(protect(PIN, &nested(65)), "\"****\"");

    let padded = |length: usize| quoted(&format!("[{}]", " ".repeat(length - 2)));
    assert!(protect(PIN, &padded(1 << 20)) == padded(1 << 20));
    assert_eq!(protect(PIN, &padded((1 << 20) + 1)), "\"****\"");
}

#[test]
fn a_token_inside_a_string_comes_back() {
    let rules = rules(r#"{"embedded": true, "$..pin": "encrypt"}"#);
    let clear = json!({"body": r#"{"pin":["hunter2"]}"#}).to_string();
    let protected = keyed().run(|| rules.protect_json(clear.as_bytes())).unwrap();
    assert_lacks(str::from_utf8(&protected).unwrap(), "hunter2");
    assert_eq!(keyed().run(|| rules.restore_json(&protected)).unwrap(), clear.as_bytes());
}

#[test]
fn the_deepest_input_fits_a_threads_default_stack() {
    let config = r#"{"extends": "common", "$..picked.pin": "redact"}"#;
    for name in ["picked", "other"] {
        let inside = move |depth, value: &str| {
            format!("{}{value}{}", format!(r#"{{"{name}":"#).repeat(depth), "}".repeat(depth))
        };
        let deepest = move |secret| {
            let innermost = format!(r#"{{"password":{secret}}}"#);
            inside(256, &(0..4).fold(innermost, |value, _| quoted(&inside(63, &value))))
        };
        let check = move || {
            let protected = rules(config).protect_json(deepest("1").as_bytes()).unwrap();
            assert!(protected == deepest(r#""****""#).as_bytes());
        };
        std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
    }
}
