//! Values as PostgreSQL, MariaDB and SQLite print them, read exactly or refused.

use std::collections::BTreeSet;

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use proptest::prelude::*;
use rust_decimal::Decimal;
use sensitive_core::{ColumnType, Context, Deserialize, Error, ErrorKind, Sensitive, Serialize};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::common::{assert_lacks, keyed, keys, seeded};

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Plan {
    Free,
    Paid { seats: u8 },
}

#[derive(Serialize, Deserialize, Sensitive)]
struct Address {
    #[encrypt(label = "street")]
    street: String,
    floor: Option<f32>,
}

macro_rules! columns {
    ($($name:ident($type:ty))*) => {$(
        #[derive(Serialize, Deserialize, Sensitive)]
        #[sensitive(column)]
        struct $name(#[encrypt(at_rest, accept_plaintext, label = "old")] $type);
    )*};
}

columns! {
    Text(String) Flag(bool) Count(u128) Float(f64) Single(f32) Money(Decimal) Id(Uuid)
    Day(NaiveDate) Clock(NaiveTime) Local(NaiveDateTime) Instant(DateTime<Utc>)
    Any(Value) Either(OneOrMany) Choice(Plan) Home(Address)
    Texts(Vec<Option<String>>) Grid(Vec<Vec<i32>>) Flags(Vec<bool>) Prices(Vec<Decimal>)
    Instants(Vec<DateTime<Utc>>) Bytes(Vec<u8>) Set(BTreeSet<u8>) Homes(Vec<Address>)
}

fn clear<T: Serialize>(value: &T) -> String {
    Context::revealed().run(|| serde_json::to_string(value)).unwrap()
}

/// Both a job that fills a new column and `accept_plaintext` give the value with this JSON.
#[track_caller]
fn reads<T: ColumnType>(text: &str, json: &str) {
    assert_eq!(T::from_plain_text(text).map(|value| clear(&value)).as_deref(), Ok(json));
    keyed().run(|| {
        assert_eq!(clear(&T::from_cell(text).unwrap()), json);
        assert_eq!(clear(&T::from_cell(&T::inspect(text).renewed().unwrap()).unwrap()), json);
    });
}

#[track_caller]
fn refuses<T: ColumnType>(text: &str) -> Error {
    let error = T::from_plain_text(text).map(|value| clear(&value)).unwrap_err();
    assert_lacks(&format!("{error:?}"), text);
    assert!(keyed().run(|| T::inspect(text).renewed()).is_err());
    error
}

#[test]
fn a_string_gets_its_text_untouched() {
    for text in [
        "",
        " a ",
        "007",
        "1.50",
        "t",
        "null",
        "\"a\"",
        "[1]",
        "{a,b}",
        "{}",
        "\\x00",
        "2020-01-02 03:04:05+00",
    ] {
        reads::<Text>(text, &json!(text).to_string());
    }
}

#[test]
fn numbers_and_bools_read() {
    for (text, json) in
        [("t", "true"), ("1", "true"), ("true", "true"), ("f", "false"), ("0", "false")]
    {
        reads::<Flag>(text, json);
    }
    reads::<Count>(&u128::MAX.to_string(), &u128::MAX.to_string());
    reads::<Count>("00042", "42");
    reads::<Float>("1200.50", "1200.5");
    reads::<Float>("1e+20", "1e+20");
    reads::<Float>("0.10000000000000001", "0.1");
    reads::<Single>("0.1", "0.1");
    reads::<Money>("12345678901234567890.10", r#""12345678901234567890.10""#);
    reads::<Money>("-0.50", r#""-0.50""#);
}

#[test]
fn dates_times_and_uuids_read() {
    reads::<Day>("1990-01-02", r#""1990-01-02""#);
    reads::<Clock>("03:04:05.25", r#""03:04:05.250""#);
    reads::<Local>("2020-01-02 03:04:05.123456", r#""2020-01-02T03:04:05.123456""#);
    reads::<Local>("2020-01-02 03:04:05.000000", r#""2020-01-02T03:04:05""#);
    for text in [
        "2020-01-02 03:04:05+00",
        "2020-01-02 08:34:05+05:30",
        "2020-01-01 19:04:05-08",
        "2020-01-02T03:04:05Z",
        "2020-01-02 03:04:05",
    ] {
        reads::<Instant>(text, r#""2020-01-02T03:04:05Z""#);
    }
    reads::<Id>(
        "A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11",
        r#""a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11""#,
    );
}

#[test]
fn arrays_read() {
    reads::<Texts>(
        r#"{a,"b, \"c\\",NULL,"NULL","",007,"\"d\""}"#,
        r#"["a","b, \"c\\",null,"NULL","","007","\"d\""]"#,
    );
    reads::<Texts>("{1,2}", r#"["1","2"]"#);
    reads::<Texts>("{}", "[]");
    reads::<Grid>("{{1,2},{-3,4}}", "[[1,2],[-3,4]]");
    reads::<Flags>("{t,f}", "[true,false]");
    reads::<Prices>("{1.10,2}", r#"["1.10","2"]"#);
    reads::<Instants>(r#"{"2020-01-02 04:04:05+01"}"#, r#"["2020-01-02T03:04:05Z"]"#);
    reads::<Homes>(r#"{"{\"street\": \"a\"}"}"#, r#"[{"street":"a","floor":null}]"#);
    reads::<Bytes>("\\x00ff", "[0,255]");
    reads::<Set>("{3,1,2}", "[1,2,3]");
}

#[test]
fn json_reads_as_json_where_the_type_takes_it() {
    for json in [r#"{"a":1}"#, "{}", "[1,2]", "1.5", "true", "null", r#""a""#] {
        reads::<Any>(json, json);
    }
    reads::<Any>("a b", r#""a b""#);
    reads::<Either>(r#"["a", "b"]"#, r#"["a","b"]"#);
    reads::<Either>(r#""a""#, r#""a""#);
    reads::<Either>("007", r#""007""#);
    reads::<Either>("7", r#""7""#);
    reads::<Choice>("free", r#""free""#);
    reads::<Choice>(r#"{"paid": {"seats": 2}}"#, r#"{"paid":{"seats":2}}"#);
    reads::<Home>(
        r#"{"floor": 1.50, "street": "a", "gone": null}"#,
        r#"{"street":"a","floor":1.5}"#,
    );

    assert_eq!(Text::from_plain_json(r#""a""#).unwrap().0, "a");
    assert_eq!(Money::from_plain_json("1.10").unwrap().0.to_string(), "1.10");
    assert!(
        Text::from_plain_json("7").is_err()
            && Home::from_plain_json(r#"{"street":"a","zip":1}"#).is_err()
    );
}

#[test]
fn what_does_not_fit_or_fits_twice_is_refused() {
    for error in [
        refuses::<Flag>("2"),
        refuses::<Count>("-1"),
        refuses::<Count>("1.5"),
        refuses::<Float>("NaN"),
        refuses::<Day>("0000-00-00"),
        refuses::<Day>("1990-01-02 03:04:05"),
        refuses::<Local>("2020-01-02 03:04:05+02"),
        refuses::<Instant>("infinity"),
        refuses::<Texts>("[0:1]={a,b}"),
        refuses::<Texts>("{a,b"),
        refuses::<Bytes>("\\x0"),
        refuses::<Either>("{a,b}"),
    ] {
        assert_eq!(error.kind(), ErrorKind::WrongType);
    }

    // A `Value` holds this only under the `arbitrary_precision` feature of `serde_json`.
    let long = "123456789012345678901234567890";
    match serde_json::from_str::<Value>(long).unwrap().to_string().as_str() {
        kept if kept == long => reads::<Any>(long, long),
        _ => assert_eq!(refuses::<Any>(long).kind(), ErrorKind::WrongType),
    }
}

#[test]
fn what_the_type_would_lose_is_read_by_a_service_and_never_replaced() {
    fn check<T: ColumnType>(text: &str) {
        assert!(refuses::<T>(text).to_string().contains("holds more than this type keeps"));
        assert!(keyed().run(|| T::from_cell(text)).is_ok());
    }
    check::<Float>("0.1234567890123456789");
    check::<Float>("9007199254740993");
    check::<Single>("16777217");
    check::<Money>("0.12345678901234567890123456789012");
    check::<Instant>("2020-01-02 03:04:05.0123456789+00");
    check::<Set>("{1,1}");
    check::<Home>(r#"{"street":"a","zip":"1000"}"#);
    check::<Homes>(r#"[{"street":"a","floor":0.123456789}]"#);
}

#[test]
fn a_token_inside_old_json_is_opened_or_refused_and_never_taken_for_the_value() {
    let json = json!({ "street": keys().field("street").encrypt("Rua A").unwrap() }).to_string();
    assert_eq!(keyed().run(|| Home::from_cell(&json)).unwrap().0.street, "Rua A");
    assert_eq!(Home::from_plain_text(&json).err().unwrap().kind(), ErrorKind::WrongView);
    assert_eq!(Home::from_plain_json(&json).err().unwrap().kind(), ErrorKind::WrongView);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn no_text_panics_or_changes_in_a_string(text in r#"(2020-01-02 03:04:05|\\x|\{)?[-+{}\[\]",.:\\ 01eé]{0,12}"#) {
        prop_assert_eq!(Text::from_plain_text(&text).unwrap().0, &*text);
        let _ = (Any::from_plain_text(&text), Instants::from_plain_text(&text), Money::from_plain_text(&text));
        let _ = (Instant::from_plain_text(&text), Bytes::from_plain_text(&text), Float::from_plain_text(&text));
    }

    #[test]
    fn every_float_reads_from_its_shortest_text_and_from_seventeen_digits(float in prop::num::f64::NORMAL) {
        for text in [format!("{float:?}"), format!("{float:.16e}")] {
            prop_assert_eq!(Float::from_plain_text(&text).unwrap().0.to_bits(), float.to_bits());
        }
    }
}
