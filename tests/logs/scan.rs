use crate::common::{assert_has, keyed};
use crate::{load_error, protect, rules};

#[test]
fn the_scan_adds_to_other_rules_and_spares_only_what_is_public() {
    let config = r#"{"scan": true, "$.msg": {"pattern": "id=\\d", "no_match": "keep"}, "$.support": "public", "$.to": "email"}"#;
    assert_eq!(
        protect(
            config,
            r#"{"msg":"id=1 ana@example.com","support":["help@example.com"],"to":"bo@example.com","n":[["x\nana@example.com"]]}"#
        ),
        r#"{"msg":"**** a****@example.com","support":["help@example.com"],"to":"b****@example.com","n":[["x\na****@example.com"]]}"#
    );
}

#[test]
fn nothing_is_scanned_unless_a_rule_asks() {
    let json = r#"{"msg":"pin=1 ana@example.com","ana@example.com":1}"#;
    assert_eq!(
        protect(r#"{"names": {"pin": "redact"}, "embedded": true, "scan": false}"#, json),
        json
    );
}

#[test]
fn names_apply_inside_scanned_strings() {
    let config = r#"{"scan": ["card", {"pattern": "EMP-\\d+"}], "names": {"pin": "redact"}, "$..otp": "redact"}"#;
    assert_eq!(
        protect(config, r#"["pin=1 otp=2 EMP-7 ana@example.com"]"#),
        r#"["pin=**** otp=2 ***** ana@example.com"]"#
    );
}

#[test]
fn a_hash_sees_the_value_as_it_was() {
    let alone = protect(r#"{"$": "hash"}"#, r#""ana@example.com""#);
    let config = r#"{"scan": true, "names": {"user": "hash"}}"#;
    assert_eq!(protect(config, r#"{"user":"ana@example.com"}"#), format!(r#"{{"user":{alone}}}"#));
    assert_eq!(protect(config, r#""user=ana@example.com""#), format!("\"user={}", &alone[1..]));
    let finds = r#"{"scan": [{"scan": ["email"], "hash": true}]}"#;
    assert_eq!(protect(finds, r#""to ana@example.com""#), format!("\"to {}", &alone[1..]));
}

#[test]
fn the_scan_leaves_tokens_and_restored_values_alone() {
    let rules = rules(r#"{"scan": [{"pattern": "\\w+@|_"}], "$.to": "encrypt"}"#);
    let clear = br#"{"to":"ana@example.com"}"#;
    assert_eq!(keyed().run(|| rules.restore_json(&rules.protect_json(clear)?)).unwrap(), clear);
}

#[test]
fn words_that_keep_a_type_do_so_in_text_and_values() {
    let config = r#"{"$.a": "scan", "$.b": {"replace": false}, "$.c": {"replace": 1.5}, "$.d": {"pattern": "x", "no_match": "keep"}}"#;
    assert_eq!(
        protect(
            config,
            r#"{"a":[200,true,"ana@example.com"],"b":{"x":1},"c":"x","d":[1.50,false]}"#
        ),
        r#"{"a":[200,true,"a****@example.com"],"b":false,"c":1.5,"d":[1.50,false]}"#
    );
    assert_eq!(protect(r#"{"otherwise": {"replace": null}}"#, r#"[1,["a"]]"#), "[null,[null]]");
}

#[test]
fn a_mistyped_detector_is_refused() {
    let error = load_error(r#"{"scan": ["emial"]}"#);
    assert_has(&error, "rule `scan`");
    assert_has(&error, "`email`");
}
