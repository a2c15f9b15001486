use sensitive_core::{Context, Deserialize, ErrorKind, Sensitive, Serialize};
use serde_json::{Value, json};

use crate::common::{all_text, assert_has, assert_lacks, json, keys, read};
use crate::{protect, rules, try_protect, try_restore};

#[test]
fn a_derived_type_and_a_path_read_each_others_tokens() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Account {
        #[encrypt]
        card: Vec<String>,
        pair: Pair,
    }
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Pair(u8, #[encrypt] Option<u8>);

    let config = r#"{"$..card": "encrypt", "$.pair[1]": "encrypt"}"#;
    let (account, clear) = (
        Account { card: vec!["41 11".into()], pair: Pair(1, Some(2)) },
        r#"{"card":["41 11"],"pair":[1,2]}"#,
    );
    assert_eq!(read::<Account>(&try_protect(config, clear).unwrap()).unwrap(), account);
    assert_eq!(
        read::<Account>(&json(rules(config).apply(read::<Value>(clear).unwrap()))).unwrap(),
        account
    );
    assert_eq!(try_restore(config, &json(&account)).unwrap(), clear);
}

#[test]
fn the_default_label_is_the_nearest_members_name() {
    let protected =
        protect(r#"{"$.*[*]": {"encrypt": "deterministic"}}"#, r#"{"a":[1],"b":{"c":1}}"#);
    let token = |label| keys().field(label).deterministic().encrypt(&1).unwrap();
    assert_eq!(protected, json!({"a": [token("a")], "b": {"c": token("c")}}).to_string());
}

#[test]
fn spacing_and_escapes_do_not_change_a_deterministic_token() {
    let config = r#"{"$": {"encrypt": {"label": "a", "deterministic": true}}}"#;
    let token = keys().field("a").deterministic().encrypt(&("é /\n", 1)).unwrap();
    assert_eq!(protect(config, "[ \"\\u00e9 \\/\\u000a\",\n1 ]"), json(token));
    assert_has(
        &try_protect(config, "[{}]").unwrap_err().to_string(),
        "`deterministic` refuses maps",
    );
}

#[test]
fn restoring_gives_back_what_a_value_tree_would_lose() {
    let config = r#"{"$.a": "encrypt", "$.n": "encrypt", "$.m": "name"}"#;
    let json = |m| {
        format!(
            r#"{{ "a": {{"z":1E400,"z":"\ud800","b":123456789012345678901234567890}}, "n": null, "m": "{m}" }}"#
        )
    };
    let protected = try_protect(config, json("Maria")).unwrap();
    assert_lacks(&protected, "1E400");
    assert_eq!(try_restore(config, &protected).unwrap(), json("M****"));
}

#[test]
fn restoring_refuses_what_is_not_a_good_token() {
    let other = json(keys().field("other").encrypt("hunter2").unwrap());
    for (found, kind) in [
        ("\"hunter2\"", ErrorKind::NotAToken),
        ("[\"hunter2\"]", ErrorKind::NotAToken),
        (&other, ErrorKind::Authentication),
    ] {
        let json = format!(r#"{{"a": {found}}}"#);
        let error = try_restore(r#"{"$.a": "encrypt"}"#, &json).unwrap_err();
        assert_eq!((error.kind(), error.field()), (kind, Some("$.a")));
        assert_has(&error.to_string(), "line 1, byte 7");
        assert_lacks(&all_text(&error), "hunter2");

        let tolerant = try_restore(r#"{"$.a": {"encrypt": "accept_plaintext"}}"#, &json);
        assert_eq!(tolerant.ok(), (kind == ErrorKind::NotAToken).then_some(json));
    }
}

#[test]
fn what_a_reader_could_not_open_is_refused() {
    let nested = format!("{}{}", "[".repeat(128), "]".repeat(128));
    assert_eq!(try_protect(r#"{"$": "encrypt"}"#, nested).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn rules_apply_in_every_view_and_the_masked_one_needs_no_key() {
    let rules = rules(r#"{"$[0]": "encrypt", "$[1]": "redact"}"#);
    assert_eq!(
        Context::masked().run(|| rules.protect_json(b"[1,2]")).unwrap(),
        br#"["****","****"]"#
    );
    assert_eq!(sensitive_core::masked(rules.apply([1, 2])).to_string(), r#"["****","****"]"#);
    let revealed = json(Context::revealed().apply(rules.apply([1, 2])));
    assert!(revealed.starts_with("[\"enc1_") && revealed.ends_with(",\"****\"]"));
}
