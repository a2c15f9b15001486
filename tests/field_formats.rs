//! The `format` module, alone and under rules.

mod common;

use std::collections::BTreeMap;

use common::{assert_has, json, keyed, keys, read, round_trip, value};
use sensitive_core::format::{self, Case, Cased, JsSafe};
use sensitive_core::{Deserialize, Sensitive, Serialize};

const SNOWFLAKE: u64 = 1_352_213_368_413_982_722;

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Always<T: Serialize + serde::de::DeserializeOwned>(
    #[serde(with = "format::int_string", bound = "")] T,
);

#[test]
fn only_unsafe_integers_become_strings() {
    const SAFE: i64 = (1 << 53) - 1;
    let numbers = JsSafe((
        SAFE,
        -SAFE,
        SAFE + 1,
        -SAFE - 1,
        SNOWFLAKE,
        u128::MAX,
        i128::MIN,
        1e300,
        "7".to_owned(),
    ));
    let written = value(&numbers);
    let quoted: Vec<_> =
        written.as_array().unwrap().iter().map(serde_json::Value::is_string).collect();
    assert_eq!(quoted, [false, false, true, true, true, true, true, false, true]);
    assert_eq!(written[4], "1352213368413982722");
    assert_eq!(round_trip(&numbers), numbers);
}

#[test]
fn integers_are_read_from_either_form_at_any_depth() {
    let nested = Always((Some(-7_i8), BTreeMap::from([(1_u8, vec![Ok::<u64, ()>(SNOWFLAKE)])])));
    assert_eq!(json(&nested), r#"["-7",{"1":[{"Ok":"1352213368413982722"}]}]"#);
    assert_eq!(round_trip(&nested), nested);
    assert_eq!(read(r#"[-7,{"1":[{"Ok":1352213368413982722}]}]"#), Ok(nested));
    for bad in ["\"256\"", "\"-1\"", "\"1.0\"", "\"\"", "1.5", "\" 1\""] {
        assert!(read::<Always<u8>>(bad).is_err(), "{bad}");
    }
}

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct UnderRules {
    #[obfuscate]
    #[serde(with = "format::int_string")]
    id: u64,
    #[encrypt]
    #[serde(with = "format::js_int")]
    sealed: Option<u64>,
    #[encrypt]
    #[serde(with = "format::Round::<1>")]
    rounded: f64,
    #[encrypt]
    #[serde(with = "format::none_as_default")]
    note: Option<String>,
    #[serde(with = "format::none_as_default")]
    count: Option<u8>,
}

#[test]
fn formats_run_inside_rules_in_text_and_binary() {
    let record =
        UnderRules { id: 23, sealed: Some(SNOWFLAKE), rounded: 0.25, note: None, count: None };
    let expected = UnderRules { rounded: 0.3, note: Some(String::new()), count: Some(0), ..record };
    assert_eq!(value(&record)["id"], keys().id("id").obfuscate(23_u64).unwrap().to_string());
    assert_eq!(round_trip(&record), expected);
    assert_eq!(
        keyed().run(|| postcard::from_bytes(&postcard::to_stdvec(&record).unwrap())),
        Ok(expected)
    );
}

#[test]
fn rounding_leaves_other_values_alone() {
    #[derive(Serialize)]
    struct Rounded<T: Serialize>(#[serde(with = "format::Round::<2>")] T);

    assert_eq!(
        json(Rounded((1.005, -0.125_f32, f64::NAN, Some(7), "1.005"))),
        r#"[1.01,-0.13,null,7,"1.005"]"#
    );
}

#[derive(Serialize, Deserialize, Sensitive)]
struct Profile {
    _id: u8,
    #[serde(rename = "HTTPStatus")]
    status: Option<Status>,
    #[encrypt(deterministic)]
    card_no: u8,
    by_key: BTreeMap<String, u8>,
}

#[derive(Serialize, Deserialize)]
enum Status {
    TimedOut { after_ms: u8 },
}

fn profile() -> Profile {
    Profile {
        _id: 1,
        status: Some(Status::TimedOut { after_ms: 2 }),
        card_no: 3,
        by_key: [("as_is".into(), 4)].into(),
    }
}

#[test]
fn field_names_change_and_keys_variants_and_labels_stay() {
    let token = keys().field("card_no").deterministic().encrypt(&3).unwrap();
    for (case, [id, status, after, card, by]) in [
        (Case::Camel, ["_id", "httpStatus", "afterMs", "cardNo", "byKey"]),
        (Case::Snake, ["_id", "http_status", "after_ms", "card_no", "by_key"]),
        (Case::Kebab, ["_id", "http-status", "after-ms", "card-no", "by-key"]),
        (Case::Pascal, ["_Id", "HttpStatus", "AfterMs", "CardNo", "ByKey"]),
    ] {
        let expected = serde_json::json!({id: 1, status: {"TimedOut": {after: 2}}, card: token, by: {"as_is": 4}});
        assert_eq!(value(Cased(case, profile())), expected);
    }
}

#[test]
fn flattened_fields_change_and_flattened_keys_stay() {
    #[derive(Serialize)]
    struct Page {
        page_no: u8,
        #[serde(flatten)]
        profile: Profile,
        #[serde(flatten)]
        borrowed: BTreeMap<&'static str, u8>,
        #[serde(flatten)]
        extra: serde_json::Value,
    }

    let page = Page {
        page_no: 1,
        profile: profile(),
        borrowed: [("a_key", 1)].into(),
        extra: serde_json::json!({"b_key": 2}),
    };
    let written = json(Cased(Case::Camel, page));
    assert_has(&written, r#"{"pageNo":1,"_id":1,"httpStatus""#);
    assert_has(&written, r#""byKey":{"as_is":4},"a_key":1,"b_key":2}"#);
}

#[test]
fn a_formats_own_types_survive_renaming() {
    #[derive(Serialize)]
    struct Event {
        seen_on: toml::value::Datetime,
    }

    let event = Event { seen_on: "2026-01-02".parse().unwrap() };
    assert_eq!(toml::to_string(&Cased(Case::Camel, event)).unwrap(), "seenOn = 2026-01-02\n");
}

/// Data whose `Serialize` passes its keys just as serde passes field names.
struct Labels {
    length: Option<usize>,
}

impl Serialize for Labels {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;

        let mut map = out.serialize_map(self.length)?;
        map.serialize_entry("a_key", "a_value")?;
        map.serialize_key("b_key")?;
        map.serialize_value(&2)?;
        map.end()
    }
}

/// The value alone, and inside each of our own adapters.
fn cased(value: impl Serialize) -> String {
    let rules = sensitive_core::Rules::from_json(br#"{"$..absent": "redact"}"#).unwrap();
    let written = json(Cased(Case::Camel, &value));
    assert_eq!(json(Cased(Case::Camel, JsSafe(&value))), written);
    assert_eq!(json(Cased(Case::Camel, rules.apply(&value))), written);
    written
}

#[test]
fn a_hand_written_map_keeps_its_keys() {
    for length in [None, Some(2)] {
        assert_eq!(cased(Labels { length }), r#"{"a_key":"a_value","b_key":2}"#);
    }
}

#[test]
fn a_tag_is_renamed_on_every_kind_of_variant() {
    #[derive(Serialize)]
    struct Inner {
        page_no: u8,
    }
    #[derive(Serialize)]
    struct Flat {
        row_no: u8,
        #[serde(flatten)]
        inner: Inner,
    }
    #[derive(Serialize)]
    #[serde(tag = "event_type")]
    enum Event {
        Bare,
        Unit(()),
        Map(BTreeMap<&'static str, u8>),
        Hand(Labels),
        Flat(Flat),
    }
    let flat = || Flat { row_no: 1, inner: Inner { page_no: 2 } };
    assert_eq!(cased(flat()), r#"{"rowNo":1,"pageNo":2}"#);
    let omitting =
        sensitive_core::Rules::from_json(br#"{"pairs": true, "$..absent": "omit"}"#).unwrap();
    assert_eq!(cased(omitting.apply(flat())), r#"{"rowNo":1,"pageNo":2}"#);
    for (event, expected) in [
        (Event::Bare, r#"{"eventType":"Bare"}"#),
        (Event::Unit(()), r#"{"eventType":"Unit"}"#),
        (Event::Map([("a_key", 1)].into()), r#"{"eventType":"Map","a_key":1}"#),
        (
            Event::Hand(Labels { length: Some(2) }),
            r#"{"eventType":"Hand","a_key":"a_value","b_key":2}"#,
        ),
        (Event::Flat(flat()), r#"{"eventType":"Flat","rowNo":1,"pageNo":2}"#),
    ] {
        assert_eq!(cased(event), expected);
    }
}
