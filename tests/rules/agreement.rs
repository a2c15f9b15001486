//! `protect_json`, `rules.apply` and the derive give the same output for the same data.

use std::collections::BTreeMap;

use proptest::prelude::*;
use sensitive_core::{Sensitive, Serialize, revealed};
use serde_json::{Value, json};

use crate::common::{json, keyed, seeded};
use crate::{rules, try_protect, try_restore};

#[derive(Serialize, Sensitive, Debug)]
struct Record {
    plain: Value,
    #[sensitive(keep_front = 1, keep_back = 2)]
    kept: Value,
    #[sensitive]
    fixed: Value,
    #[sensitive(pattern = r"(\d)\d+", group = 1, no_match = "keep")]
    text: Option<String>,
    #[sensitive(hash)]
    hashed: Value,
    #[sensitive(omit)]
    omitted: Value,
    #[encrypt(deterministic)]
    sealed: Option<(String, i64, f64)>,
    users: Vec<User>,
}

#[derive(Serialize, Sensitive, Debug)]
struct User {
    #[sensitive(email)]
    email: String,
    #[sensitive(phone)]
    phones: BTreeMap<String, u64>,
    #[sensitive(round = 1)]
    place: f64,
}

const CONFIG: &str = r#"{
    "$.kept": {"keep_front": 1, "keep_back": 2},
    "$.fixed": "redact",
    "$.text": {"pattern": "(\\d)\\d+", "group": 1, "no_match": "keep"},
    "$.hashed": "hash",
    "$.omitted": "omit",
    "$.sealed": {"encrypt": {"deterministic": true}},
    "$.users[*].email": "email",
    "$.users..phones": "phone",
    "$.users.*.place": {"round": 1}
}"#;

const TEXT: &str = "[a-c0-9@. \"\\\\\r\né\u{301}😀]{0,10}";

fn any_json() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        TEXT.prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 24, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::btree_map("[ab\"é]", inner, 0..4).prop_map(Value::from_iter),
        ]
    })
}

fn any_record() -> impl Strategy<Value = Record> {
    let user = (
        TEXT,
        prop::collection::btree_map("[ab]", any::<u64>(), 0..3),
        prop_oneof![-200.0..200.0, any::<f64>()],
    )
        .prop_map(|(email, phones, place)| User { email, phones, place });
    let sealed = prop::option::of((TEXT, any::<i64>(), any::<f64>()));
    (
        [(); 5].map(|()| any_json()),
        prop::option::of(TEXT),
        sealed,
        prop::collection::vec(user, 0..3),
    )
        .prop_map(|([plain, kept, fixed, hashed, omitted], text, sealed, users)| Record {
            plain,
            kept,
            fixed,
            text,
            hashed,
            omitted,
            sealed,
            users,
        })
}

fn any_config() -> impl Strategy<Value = String> {
    let rule = prop::sample::select(
        &[
            "\"redact\"",
            "\"omit\"",
            "\"public\"",
            "\"hash\"",
            r#"{"keep_back": 1}"#,
            r#"{"mask": "x"}"#,
        ][..],
    );
    let entries = prop::collection::btree_map(r"\$(\.\.?[ab*]|(\.\.)?\[[01]\]){1,3}", rule, 1..5);
    (entries, any::<bool>()).prop_map(|(entries, allow_list)| {
        let entries =
            entries.into_iter().chain(allow_list.then(|| ("otherwise".to_owned(), "\"name\"")));
        format!(
            "{{{}}}",
            entries.map(|(path, rule)| format!("\"{path}\": {rule}")).collect::<Vec<_>>().join(",")
        )
    })
}

/// Objects that are pairs, have names in several spellings, and hold secrets and JSON in strings.
fn any_log_record() -> impl Strategy<Value = Value> {
    const KEYS: [&str; 10] =
        ["a", "A", "b", "a_b", "A-b", "name", "Key", "Value", "value", "al@example.com"];
    const TEXTS: [&str; 7] = [
        "aB",
        "b",
        "a=1 b: \"x y\"",
        "to ana@example.com",
        "4111 1111 1111 1111",
        "{\"a\":\"cut",
        "https://u:p@h/?q=1",
    ];
    let leaf = prop_oneof![
        1 => any_json(),
        1 => any::<u8>().prop_map(Value::from),
        4 => prop::sample::select(&TEXTS[..]).prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 40, 5, |inner| {
        let key = prop::sample::select(&KEYS[..]).prop_map(str::to_owned);
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            1 => inner.clone().prop_map(|value| format!("{value:#}").into()),
            4 => prop::collection::btree_map(key, inner, 1..6).prop_map(Value::from_iter),
        ]
    })
}

fn any_log_config() -> impl Strategy<Value = String> {
    let rule = || {
        prop::sample::select(vec![
            json!("redact"),
            json!("omit"),
            json!("public"),
            json!("hash"),
            json!("scan"),
            json!("url"),
            json!({"keep_back": 1}),
            json!({"replace": 0}),
            json!({"replace": null}),
            json!({"scan": ["email"], "hash": true}),
            json!({"name": true, "map_keys": true}),
        ])
    };
    let paths = prop::collection::btree_map(r"\$(\.\.?[ab*]|\[0,'value'\]){1,2}", rule(), 0..3);
    let names = prop::collection::btree_map(r"\*?(a|b|ab)\*?", rule(), 1..3);
    let otherwise = prop::option::weighted(0.2, any::<bool>());
    (paths, names, any::<[bool; 4]>(), otherwise).prop_map(|(paths, names, [pairs, ignore_case, embedded, scan], otherwise)| {
        let mut config = json!({"names": names, "pairs": pairs, "ignore_case": ignore_case, "embedded": embedded, "scan": scan});
        let otherwise = otherwise.map(|keys| ("otherwise".to_owned(), json!({"redact": true, "map_keys": keys})));
        config.as_object_mut().unwrap().extend(paths.into_iter().chain(otherwise));
        config.to_string()
    })
}

fn parse(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn all_three_agree(record in any_record()) {
        let clear = serde_json::to_string_pretty(&revealed(&record)).unwrap();
        let derived = json(&record);
        prop_assert_eq!(&json(rules(CONFIG).apply(revealed(&record))), &derived);
        // Rounded text keeps its trailing zero, so numbers are compared as numbers.
        let numeric = |json: &str| {
            let mut record = parse(json);
            for user in record["users"].as_array_mut().unwrap() {
                user["place"] = user["place"].as_f64().into();
            }
            record
        };
        prop_assert_eq!(numeric(&try_protect(CONFIG, clear).unwrap()), numeric(&derived));
    }

    #[test]
    fn bytes_and_values_agree_under_any_rules(config in any_config(), value in any_json()) {
        prop_assert_eq!(try_protect(&config, value.to_string()).unwrap(), json(rules(&config).apply(&value)));
    }

    #[test]
    fn bytes_and_values_agree_under_any_rules_for_logs(config in any_log_config(), values in prop::collection::vec(any_log_record(), 8)) {
        let rules = rules(&config);
        for value in values {
            let protected = keyed().run(|| rules.protect_json(value.to_string().as_bytes())).unwrap();
            prop_assert_eq!(String::from_utf8(protected).unwrap(), json(rules.apply(&value)));
        }
    }

    #[test]
    fn restoring_undoes_protecting(path in r"\$(\.\.?[ab*]|\[[01]\]){0,2}", value in any_json()) {
        let config = format!(r#"{{"{path}": "encrypt"}}"#);
        let protected = try_protect(&config, format!("{value:#}")).unwrap();
        prop_assert_eq!(parse(&try_restore(&config, &protected).unwrap()), value);
    }
}
