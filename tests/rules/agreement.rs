//! `protect_json`, `rules.apply` and the derive give the same output for the same data.

use std::collections::BTreeMap;

use proptest::prelude::*;
use sensitive_core::{Sensitive, Serialize, revealed};
use serde_json::Value;

use crate::common::{json, seeded};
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
    fn restoring_undoes_protecting(path in r"\$(\.\.?[ab*]|\[[01]\]){0,2}", value in any_json()) {
        let config = format!(r#"{{"{path}": "encrypt"}}"#);
        let protected = try_protect(&config, format!("{value:#}")).unwrap();
        prop_assert_eq!(parse(&try_restore(&config, &protected).unwrap()), value);
    }
}
