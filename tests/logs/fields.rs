use sensitive_core::{Context, Rewriter};

use crate::common::{keyed, keys};
use crate::rules;

fn field(rewriter: &mut Rewriter, path: &[&str], value: &str) -> Option<String> {
    let mut out = String::new();
    keyed().run(|| rewriter.field(path, value, &mut out)).unwrap().then_some(out)
}

#[test]
fn a_field_is_treated_as_the_string_at_its_path() {
    let config = r#"{"extends": "common", "$.user.name": "name", "$.debug": "omit", "$.age": {"replace": 0}}"#;
    let protector = &mut rules(config).protector();
    for (path, value, expected) in [
        (&["user", "name"][..], "Ana \"Bo\"", Some("A** \"***")),
        (&["name"], "Ana", Some("Ana")),
        (&["credentials", "user"], "ana", Some("****")),
        (&["message"], "to ana@example.com, pin=1", Some("to a****@example.com, pin=****")),
        (&["body"], r#"{"pin":1}"#, Some(r#"{"pin":"****"}"#)),
        (&["age"], "31", Some("0")),
        (&["debug", "a"], "1", None),
    ] {
        assert_eq!(field(protector, path, value).as_deref(), expected);
    }
    assert_eq!(protector.counts().changes(), 6);
}

#[test]
fn a_field_is_encrypted_and_restored() {
    let rules = rules(r#"{"$.pin": "encrypt"}"#);
    let token = field(&mut rules.protector(), &["pin"], "1\"2").unwrap();
    assert_eq!(keys().field("pin").decrypt::<String>(&token).unwrap(), "1\"2");
    assert_eq!(field(&mut rules.restorer(), &["pin"], &token).unwrap(), "1\"2");

    let mut out = String::new();
    Context::masked().run(|| rules.protector().field(&["pin"], "12", &mut out)).unwrap();
    assert_eq!(out, "****");
}

#[test]
fn a_call_that_fails_appends_and_counts_nothing() {
    let mut protector =
        rules(r#"{"$.a": "redact", "$.b": {"encrypt": "accept_plaintext"}}"#).protector();
    let mut out = b"before".to_vec();
    protector.json(br#"{"c":"hunter2","a":1,}"#, &mut out).unwrap_err();
    let mut text = String::from("before");
    keyed().run(|| protector.field(&["b"], "enc1_x", &mut text)).unwrap_err();
    protector.json(b"1", &mut out).unwrap();
    assert_eq!((&out[..], text.as_str()), (&b"before1"[..], "before"));
    assert!(
        protector.counts().changes() == 0
            && protector.counts().matches().all(|(_, count)| count == 0)
    );
}
