use sensitive_core::{Context, Deserialize, ErrorKind, Keyring, Sensitive, Serialize};
use serde_json::{Value, json};

use crate::common::{all_text, assert_has, assert_lacks, json, key, keys, read, write_error};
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

#[test]
fn a_second_run_ends_as_one_run_does() {
    for rule in
        [r#""encrypt""#, r#"{"encrypt": "accept_plaintext"}"#, r#"{"encrypt": "deterministic"}"#]
    {
        let config = format!(r#"{{"$..ssn": {rule}}}"#);
        let once = try_protect(&config, r#"{"ssn":"078-05-1120"}"#).unwrap();
        assert_eq!(protect(&config, &once), once);

        let half_migrated = format!(r#"[{},{{"ssn":1}}]"#, once.replace("enc1", r"\u0065nc1"));
        let migrated = try_protect(&config, half_migrated).unwrap();
        assert_eq!(
            try_restore(&config, &migrated).unwrap(),
            r#"[{"ssn":"078-05-1120"},{"ssn":1}]"#
        );
    }
}

#[test]
fn a_token_that_does_not_open_here_is_text_or_an_error() {
    for (text, kind) in [
        (keys().field("other").encrypt(&1).unwrap(), ErrorKind::Authentication),
        (Keyring::new(key(9)).field("a").encrypt(&1).unwrap(), ErrorKind::UnknownKey),
        ("enc1_short".to_owned(), ErrorKind::NotAToken),
    ] {
        let (data, config) = (json!({"a": text}), r#"{"$.a": {"encrypt": "deterministic"}}"#);
        let protected = protect(config, &data.to_string());
        assert_lacks(&protected, &text);
        assert_eq!(try_restore(config, &protected).unwrap(), data.to_string());

        let tolerant = r#"{"$.a": {"encrypt": "accept_plaintext"}}"#;
        assert_eq!(try_protect(tolerant, data.to_string()).unwrap_err().kind(), kind);
        assert_has(&write_error(rules(tolerant).apply(&data)), "field `$.a`");
    }
}

#[test]
fn a_key_that_serde_json_reserves_is_not_encrypted() {
    let config = r#"{"$.a": "encrypt"}"#;
    for name in [
        "$serde_json::private::RawValue",
        "$serde_json::private::Number",
        r"\u0024serde_json::private::RawValue",
    ] {
        let error = try_protect(config, format!(r#"{{"a":[{{"{name}" : "1"}}]}}"#)).unwrap_err();
        assert_eq!((error.kind(), error.field()), (ErrorKind::Unwritable, Some("$.a")));
        let data = read::<String>(&format!("\"{name}\"")).map(|name| json!({"a": [{name: "1"}]}));
        assert_has(&write_error(rules(config).apply(data.unwrap())), "field `$.a`");
        try_protect(config, format!(r#"{{"a":{{"b":"{name}"}}}}"#)).unwrap();
    }
    // Under a mask it is a key like any other.
    let data = json!({"$serde_json::private::RawValue": "hunter2"});
    let masked = r#"{"$serde_json::private::RawValue":"h******"}"#;
    assert_eq!(json(rules(r#"{"$": "name"}"#).apply(&data)), masked);
    assert_eq!(try_protect(r#"{"$": "name"}"#, data.to_string()).unwrap(), masked);
}

#[test]
fn rewrapping_moves_tokens_to_the_first_key_and_changes_nothing_else() {
    let rules = rules(
        r#"{"$.a": "encrypt", "$.b": {"encrypt": "accept_plaintext"}, "$.c": "omit", "scan": true}"#,
    );
    let (old, new) = (Keyring::new(key(1)), Keyring::new(key(2)));
    let both = Context::new().keyring(new.clone().with_old_key(key(1)));
    let column = |keys: &Keyring| {
        let token = keys.field("a").deterministic().encrypt(&1).unwrap();
        format!(r#"{{ "a": "{token}", "b": "ana@example.com", "c": 3 }}"#).into_bytes()
    };
    assert_eq!(both.run(|| rules.rewrap_json(&column(&old))).unwrap(), column(&new));

    let randomized = json!({"a": old.field("a").encrypt(&1).unwrap()}).to_string();
    let rewrap = |json: &[u8]| both.run(|| rules.rewrap_json(json)).unwrap();
    let moved = rewrap(randomized.as_bytes());
    assert_ne!(moved, rewrap(randomized.as_bytes()));
    assert_eq!(moved, rewrap(&moved));
    assert_eq!(
        Context::new().keyring(new).run(|| rules.restore_json(&moved)).unwrap(),
        br#"{"a":1}"#
    );
    assert_eq!(
        both.run(|| rules.rewrap_json(br#"{"a":1}"#)).unwrap_err().kind(),
        ErrorKind::NotAToken
    );
}
