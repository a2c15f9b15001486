use sensitive_core::{Deserialize, ErrorKind, Keyring, Sensitive, Serialize};

use crate::common::{
    Failing, KEY, all_text, assert_has, assert_lacks, key, keyed, keys, write_error,
};

const SECRET: &str = "hunter2 4111";

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Account<T> {
    #[encrypt]
    pin: T,
}

#[test]
fn causes_are_told_apart_and_hold_no_value() {
    let good = keys().field("pin").encrypt(SECRET).unwrap();
    for (token, kind, cause) in [
        (SECRET.to_owned(), ErrorKind::NotAToken, "expected an `enc1_` token"),
        (format!("enc1_{SECRET}"), ErrorKind::NotAToken, "not a token"),
        (good[..21].to_owned(), ErrorKind::NotAToken, "cut short"),
        (
            Keyring::new(key(1)).field("pin").encrypt(SECRET).unwrap(),
            ErrorKind::UnknownKey,
            "unknown key id",
        ),
        (
            keys().field("other").encrypt(SECRET).unwrap(),
            ErrorKind::Authentication,
            "failed authentication",
        ),
        (
            keys().field("pin").bind("x").encrypt(SECRET).unwrap(),
            ErrorKind::Authentication,
            "failed authentication",
        ),
        (good.clone(), ErrorKind::WrongType, "is not a `u32`"),
    ] {
        let direct = keys().field("pin").decrypt::<u32>(&token).unwrap_err();
        assert_eq!((direct.kind(), direct.field()), (kind, Some("pin")));
        let json = format!(r#"{{"pin":"{token}"}}"#);
        let derived = keyed().run(|| serde_json::from_str::<Account<u32>>(&json)).unwrap_err();
        assert_has(&derived.to_string(), "field `pin` of `Account`: ");
        for text in [all_text(&direct), all_text(&derived)] {
            assert_has(&text, cause);
            for hidden in ["hunter2", "4111", &KEY[..16], &token] {
                assert_lacks(&text, hidden);
            }
        }
    }
}

#[test]
fn a_clear_value_of_any_type_is_not_a_token() {
    for clear in ["98765", "98765.5", "true", "null", "[98765]", r#"{"a":98765}"#] {
        let error =
            crate::common::read::<Account<u32>>(&format!(r#"{{"pin":{clear}}}"#)).unwrap_err();
        assert_has(&error, "field `pin` of `Account`: expected an `enc1_` token");
        assert_lacks(&error, "98765");
    }
    assert!(crate::common::read::<Account<serde_json::Value>>(r#"{"pin":98765}"#).is_err());
}

#[test]
fn a_failing_value_is_not_quoted() {
    let error = write_error(Account { pin: [Failing(SECRET)] });
    assert_has(&error, "field `pin` of `Account`: the value failed to serialize");
    assert_lacks(&error, SECRET);
}

#[test]
fn every_change_of_one_byte_is_refused() {
    // These lengths leave 0, 2 and 4 spare bits in the last character.
    for value in [1, 12, 123] {
        let field = keys().field("pin");
        let token = field.encrypt(&value).unwrap();
        assert_eq!(field.decrypt::<u32>(&token), Ok(value));
        for at in 0..=token.len() {
            let (before, after) = token.split_at(at);
            let rest = after.get(1..).unwrap_or_default();
            let replaced = ('\0'..='\u{ff}').map(|c| format!("{before}{c}{rest}"));
            let others =
                [before.to_owned(), format!("{before}{rest}"), format!("{before}A{after}")];
            for changed in replaced.chain(others).filter(|changed| *changed != token) {
                assert!(field.decrypt::<u32>(&changed).is_err(), "{changed}");
            }
        }
    }
}

#[test]
fn debug_shows_no_key_or_binding() {
    let field = keys().field("pin").bind(SECRET);
    let text = format!(
        "{:?} {:?} {field:?} {:?} {:?}",
        key(0xab),
        keys(),
        keys().id("a"),
        keyed().bind(SECRET).with(SECRET)
    );
    assert_has(&text, "911878b9");
    for hidden in ["abab", "171", &KEY[..16], "1, 2, 3", SECRET, "104, 117"] {
        assert_lacks(&text, hidden);
    }
}
