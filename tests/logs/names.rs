use proptest::prelude::*;
use sensitive_core::{ErrorKind, Mask, Rules};
use serde_json::json;

use crate::common::{assert_has, keyed, seeded};
use crate::{load_error, protect, rules};

fn is_hidden(pattern: &str, name: &str) -> bool {
    let config = json!({"names": {pattern: "redact"}}).to_string();
    protect(&config, &json!([{"outer": {name: 1}}]).to_string()).contains("\"****\"}")
}

#[test]
fn case_hyphens_and_underscores_are_ignored() {
    for name in ["api_key", "apiKey", "API-KEY", "__ApiKey", "api\u{212a}ey"] {
        assert!(is_hidden("api_key", name), "{name}");
    }
    for name in ["api_keys", "x_api_key", "api.key", "api key", ""] {
        assert!(!is_hidden("api_key", name), "{name}");
    }
    assert!(is_hidden("*пароль*", "Новый_ПАРОЛЬ") && is_hidden("κωδικός", "ΚΩΔΙΚΌΣ"));
    assert!(is_hidden("*pin", &format!("{}_pin", "ǰ".repeat(200))));
    assert_eq!(
        protect(r#"{"names": {"pin": "redact"}}"#, r#"{"P\u0049N":1}"#),
        r#"{"P\u0049N":"****"}"#
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_star_is_any_run(pattern in "[ab*][abB_*]{0,5}", name in "[abAB_-]{0,7}") {
        let fold = |text: &str| text.to_lowercase().replace(['_', '-'], "");
        let regex = regex::Regex::new(&format!("^{}$", fold(&pattern).replace('*', ".*"))).unwrap();
        let config = json!({"names": {&pattern: "redact"}}).to_string();
        let protected = protect(&config, &json!({&name: 1}).to_string());
        prop_assert_eq!(protected.contains("****"), regex.is_match(&fold(&name)));
    }
}

#[test]
fn a_name_lies_between_exact_paths_and_stars() {
    // From the least to the most exact. Each names the same value.
    let entries = ["$.a.*", "*", "*pin*", "*user*pin", "user_pin", "$..user_pin"];
    for (low, loser) in entries.iter().enumerate() {
        for winner in &entries[low + 1..] {
            let add = |rules: sensitive_core::RulesBuilder, (entry, text): (&str, &str)| {
                let mask = Mask::pattern("^1$").unwrap().replace(text).unwrap();
                if entry.starts_with('$') {
                    rules.path(entry, mask)
                } else {
                    rules.name(entry, mask)
                }
            };
            let both = [(*loser, "lost"), (*winner, "won"), ("$.a", "1")];
            let rules = both[..2].iter().copied().fold(Rules::builder(), add);
            let rules = rules.path("$.a", sensitive_core::PathRule::public()).build().unwrap();
            let protected = rules.protect_json(br#"{"a":{"user_pin":1}}"#).unwrap();
            assert_eq!(protected, br#"{"a":{"user_pin":"won"}}"#, "{winner} over {loser}");
        }
    }
}

#[test]
fn a_name_takes_every_rule() {
    let config =
        r#"{"names": {"*mail": "email", "debug": "omit", "card": {"encrypt": "deterministic"}}}"#;
    let protected = protect(config, r#"{"eMail":["ana@example.com"],"DEBUG":1,"Card":2}"#);
    assert_eq!(
        keyed().run(|| rules(config).restore_json(protected.as_bytes())).unwrap(),
        br#"{"eMail":["a****@example.com"],"Card":2}"#
    );
    let error = rules(r#"{"names": {"pin": {"required": true}}}"#).protect_json(b"{}").unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::Unmatched, Some("pin")));
}

#[test]
fn ignore_case_is_for_paths_and_keeps_separators() {
    let config = r#"{"ignore_case": true, "$..Authorization": "redact", "$.é.a_b": "redact"}"#;
    assert_eq!(
        protect(config, r#"{"h":{"AUTHORIZATION":1},"É":{"A_B":1,"ab":2}}"#),
        r#"{"h":{"AUTHORIZATION":"****"},"É":{"A_B":"****","ab":2}}"#
    );
    assert_eq!(protect(r#"{"$..pin": "redact"}"#, r#"{"PIN":1}"#), r#"{"PIN":1}"#);
    assert_has(
        &load_error(r#"{"ignore_case": true, "$.a": "redact", "$.A": "public"}"#),
        "same path",
    );
}

#[test]
fn a_star_in_a_path_s_name_points_to_names() {
    for path in ["$..*password*", "$..password*", "$.db_*_key", "*password*"] {
        assert_has(&load_error(&json!({path: "redact"}).to_string()), "`names`");
    }
    // In quotes it has always been the character itself.
    assert_eq!(
        protect(r#"{"$['*/*']": "redact"}"#, r#"{"*/*":1,"a/b":2}"#),
        r#"{"*/*":"****","a/b":2}"#
    );
}

#[test]
fn names_that_cannot_work_are_refused() {
    for (names, cause) in [
        (r#"{"api_key": "redact", "apiKey": "public"}"#, "is the same name"),
        (r#"{"_": "redact"}"#, "the name is empty"),
        (r#"{"pin ": "redact"}"#, "start or end with a space"),
        (r#"{"$..pin": "redact"}"#, "this is a path"),
        (r#"{"scan": true}"#, "belongs outside `names`"),
        (r#"{"pin": "redakt"}"#, "`redact`"),
        (r#"["pin"]"#, "a map from names to rules"),
    ] {
        assert_has(&load_error(&format!(r#"{{"names": {names}}}"#)), cause);
    }
}
