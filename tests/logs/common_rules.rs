use sensitive_core::{Mask, PathRule, Rules};

use crate::{protect, protect_lines, rules};

const COMMON: &str = r#"{"extends": "common"}"#;

#[test]
fn a_mixed_log_is_cleaned_with_no_set_up() {
    // Each line, and what it becomes if it changes.
    let lines = [
        ("Listening on :3000", None),
        (
            r#"{"level":"info","max_tokens":5,"api_keys_used":3,"path":"/v1/items?page=2","at":"2026-01-02T03:04:05Z"}"#,
            None,
        ),
        (
            r#"{"h":{"X-Api-Key":"k","Set-Cookie":["a=b"],"clientSecret":1}}"#,
            Some(r#"{"h":{"X-Api-Key":"****","Set-Cookie":"****","clientSecret":"****"}}"#),
        ),
        (
            r#"{"env":[{"name":"DB_PASSWORD","value":"hunter2"}]}"#,
            Some(r#"{"env":[{"name":"DB_PASSWORD","value":"****"}]}"#),
        ),
        (
            r#"{"body":"{\"cardNumber\":4111111111111111}"}"#,
            Some(r#"{"body":"{\"cardNumber\":\"************1111\"}"}"#),
        ),
        (r#"{"by":{"ana@example.com":1}}"#, Some(r#"{"by":{"a****@example.com":1}}"#)),
        (
            "WARN postgres://app:hunter2@db/shop refused",
            Some("WARN postgres://app:****@db/shop refused"),
        ),
    ];
    let log = lines.map(|(line, _)| line).join("\n");
    let cleaned = lines.map(|(line, cleaned)| cleaned.unwrap_or(line)).join("\n");
    assert_eq!(protect_lines(COMMON, &log), cleaned);
}

#[test]
fn code_and_files_extend_alike() {
    let config = r#"{"names": {"PIN": "public", "iban": "redact"}, "scan": [{"pattern": "EMP-[0-9]"}], "embedded": false, "extends": "common"}"#;
    let code = Rules::common()
        .extend()
        .name("PIN", PathRule::public())
        .name("iban", Mask::redact())
        .scan(Mask::pattern("EMP-[0-9]").unwrap())
        .embedded(false);
    let json = r#"{"pin":1,"iban":2,"otp":3,"msg":"ana@example.com is EMP-7"}"#;
    let expected = r#"{"pin":1,"iban":"****","otp":"****","msg":"a****@example.com is *****"}"#;
    assert_eq!(protect(config, json), expected);
    assert_eq!(code.build().unwrap().protect_json(json.as_bytes()).unwrap(), expected.as_bytes());
    assert_eq!(
        protect(r#"{"extends": "common", "scan": false}"#, r#""ana@example.com""#),
        r#""ana@example.com""#
    );
}

#[test]
fn a_replaced_rule_is_gone() {
    let base = rules(r#"{"$.a": {"required": true}, "$.b": "redact"}"#);
    let rules =
        base.extend().path("$['a']", Mask::name()).build().unwrap().extend().build().unwrap();
    let mut protector = rules.protector();
    protector.json(br#"{"b":1}"#, &mut Vec::new()).unwrap();
    assert_eq!(protector.counts().matches().collect::<Vec<_>>(), [("$.b", 1), ("$['a']", 0)]);
}
