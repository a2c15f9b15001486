use std::cell::Cell;

use sensitive_core::Serialize;

use crate::common::{assert_has, json, keyed, write_error};
use crate::{protect, rules};

const PAIRS: &str = r#"{"names": {"*password": "redact", "debug": "omit"}, "pairs": true}"#;

#[test]
fn a_pair_is_found_in_any_case_and_order() {
    for pair in [
        r#"{"name":"DB_PASSWORD","value":V}"#,
        r#"{"Value":V,"type":"text","Key":"password"}"#,
        r#"{"name":"Database","value":V,"key":"pass\u0077ord"}"#,
        r#"{"VALUE":V ,"n\u0061me" : "password","v\u0061lue":V}"#,
    ] {
        for value in ["\"hunter2\"", r#"[{"name":"port","value":1}]"#] {
            let with = |value| pair.replace(":V", &format!(":{value}"));
            assert_eq!(protect(PAIRS, &with(value)), with("\"****\""));
        }
    }
    assert_eq!(protect(PAIRS, r#"{"value":1,"name":"debug"}"#), r#"{"name":"debug"}"#);
}

#[test]
fn a_name_reaches_only_its_own_object() {
    let json = r#"[{"name":"password","a":{"value":1}},{"value":2},{"value":3,"a":{"name":"password"}},{"name":["password"],"value":4}]"#;
    assert_eq!(protect(PAIRS, json), json);
    let pair = r#"{"name":"password","value":1}"#;
    assert_eq!(protect(r#"{"names": {"password": "redact"}}"#, pair), pair);
    assert_eq!(
        protect(r#"{"names": {"password": "redact"}, "pairs": true, "$.value": "public"}"#, pair),
        pair
    );
}

#[test]
fn structs_and_variants_are_pairs_too() {
    #[derive(Serialize)]
    struct Variable {
        value: u8,
        name: Option<&'static str>,
    }
    #[derive(Serialize)]
    enum Setting {
        Text { value: u8, key: &'static str },
    }

    let data = (
        Variable { value: 1, name: Some("password") },
        Setting::Text { value: 2, key: "password" },
    );
    assert_eq!(
        json(rules(PAIRS).apply(data)),
        r#"[{"value":"****","name":"password"},{"Text":{"value":"****","key":"password"}}]"#
    );
}

#[test]
fn an_encrypted_pair_comes_back() {
    let rules = rules(r#"{"names": {"pin": "encrypt"}, "pairs": true}"#);
    let clear = br#"{"value":1234,"name":"PIN"}"#;
    let protected = keyed().run(|| rules.protect_json(clear)).unwrap();
    assert!(protected.starts_with(br#"{"value":"enc1_"#));
    assert_eq!(keyed().run(|| rules.restore_json(&protected)).unwrap(), clear);
}

#[test]
fn past_the_limits_a_value_is_hidden_whole() {
    let nested =
        |depth, value| format!(r#"{}{{"value":{value}}}{}"#, "[".repeat(depth), "]".repeat(depth));
    assert_eq!(protect(PAIRS, &nested(63, "1")), nested(63, "1"));
    assert_eq!(protect(PAIRS, &nested(64, "1")), nested(64, "\"****\""));

    let long = "x".repeat(4 << 20);
    let far = |value| format!(r#"{{"value":{value},"other":"{long}","name":"port"}}"#);
    let (rules, mut streamed) = (rules(PAIRS), Vec::new());
    rules.protector().documents(far("1").as_bytes(), &mut streamed).unwrap();
    assert!(streamed == far("\"****\"").as_bytes());
    assert!(streamed == rules.protect_json(far("1").as_bytes()).unwrap());
    let named = format!(r#"{{"name":"port","value":"{long}"}}"#);
    assert!(rules.protect_json(named.as_bytes()).unwrap() == named.as_bytes());
}

#[test]
fn a_map_that_can_be_read_only_once_is_an_error_and_not_empty() {
    struct Once(Cell<Vec<(&'static str, u8)>>);
    impl Serialize for Once {
        fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            out.collect_map(self.0.take())
        }
    }

    let once = || Once(vec![("a", 1), ("debug", 2)].into());
    assert_has(&write_error(rules(PAIRS).apply(once())), "different the second time");
    assert_eq!(json(rules(r#"{"$.debug": "omit"}"#).apply(once())), r#"{"a":1}"#);
}
