use std::collections::BTreeMap;
use std::net::IpAddr;

use rust_decimal::Decimal;
use sensitive_core::{Sensitive, Serialize};
use serde_json::json;

use crate::common::{Failing, assert_has, assert_lacks, json, write_error};

#[derive(Serialize, Sensitive)]
struct Last<T>(#[sensitive(keep_back = 1)] T);

#[derive(Serialize, Sensitive)]
struct Fixed<T>(#[sensitive(replace = "x")] T);

#[derive(Serialize, Sensitive)]
struct Round<T>(#[sensitive(round = 2)] T);

#[derive(Serialize)]
enum Kind {
    Unit,
    Newtype(u8),
    Tuple(u8, u8),
    Struct { a: u8 },
}

#[test]
fn every_leaf_becomes_masked_text() {
    assert_eq!(
        json(Last((-123, 1.5, 2.0_f32, true, 'c', 39_u128))),
        r#"["***3","**5","**0","***e","*","*9"]"#
    );
    assert_eq!(json(Last(i128::MIN)), format!("\"{}8\"", "*".repeat(39)));
    assert_eq!(json(Last(f64::NAN)), "\"****\"");
    assert_eq!(json(Last(c"bytes")), "\"****\"");
}

#[test]
fn the_shape_and_map_keys_stay() {
    assert_eq!(json(Last([Some("ab"), None])), r#"["*b",null]"#);
    assert_eq!(json(Last(BTreeMap::from([("key", vec![12])]))), r#"{"key":["*2"]}"#);
    assert_eq!(
        json(Last([Kind::Unit, Kind::Newtype(12), Kind::Tuple(12, 34), Kind::Struct { a: 12 }])),
        r#"["***t",{"Newtype":"*2"},{"Tuple":["*2","*4"]},{"Struct":{"a":"*2"}}]"#
    );
}

#[test]
fn a_nested_rule_applies_first() {
    assert_eq!(json(Last(Fixed("secret"))), "\"*\"");
}

#[test]
fn foreign_types_need_no_trait() {
    let id = uuid::Uuid::from_u128(0x1234);
    assert_eq!(json(Last(id)), format!("\"{}4\"", "*".repeat(35)));
    assert_eq!(json(Last(chrono::NaiveDate::from_ymd_opt(1990, 5, 17))), "\"*********7\"");
    assert_eq!(json(Last(Decimal::new(12345, 2))), "\"*****5\"");
    assert_eq!(json(Last(json!({"a": [12, null, "xy"]}))), r#"{"a":["*2",null,"*y"]}"#);
}

#[test]
fn binary_formats_mask_the_same_text() {
    #[derive(Serialize, Sensitive)]
    struct Address(#[sensitive(ip)] IpAddr);

    let bytes = postcard::to_stdvec(&Address([192, 168, 10, 24].into())).unwrap();
    assert_eq!(postcard::from_bytes::<String>(&bytes).unwrap(), "192.168.*.*");
}

#[test]
fn a_fixed_text_replaces_the_whole_value() {
    assert_eq!(
        json((Fixed([1, 2]), Fixed(Kind::Unit), Fixed(""), Fixed(Some(1)), Fixed(None::<u8>))),
        r#"["x","x","x","x",null]"#
    );
    let bytes = postcard::to_stdvec(&Fixed(Some(1))).unwrap();
    assert_eq!(postcard::from_bytes::<Option<String>>(&bytes).unwrap().unwrap(), "x");
}

#[test]
fn rounding_is_half_away_from_zero_on_the_written_digits() {
    let floats = [1.005, -1.005, 2.344, 9.995, 0.005, 0.0049, -0.001, 1e-300, 0.5];
    assert_eq!(json(Round(floats)), "[1.01,-1.01,2.34,10.0,0.01,0.0,0.0,0.0,0.5]");
    assert_eq!(json(Round(f64::MAX)), json(f64::MAX));
    assert_eq!(json(Round((1.005_f32, 7_u8, None::<f64>))), "[1.01,7,null]");
    assert_eq!(json(Round(Decimal::new(-38_725, 3))), "\"-38.73\"");
    assert_eq!(
        json(Round(["1.2345e2", "5e-3", "5e-9", "1e9", "n/a", "1.2.3", ""])),
        r#"["1.2345e2","0.01","0.00","1e9","****","****",""]"#
    );
    assert_eq!(json(Round(true)), "\"****\"");
}

#[test]
fn a_failing_value_names_the_field_and_not_itself() {
    let error = write_error(Last(vec![Failing("hunter2")]));
    assert_has(&error, "field `0` of `Last`");
    assert_lacks(&error, "hunter2");
}

#[test]
fn a_writers_error_passes_through() {
    let error = serde_json::to_writer(&mut [0_u8; 3][..], &Last(["abcdef"])).unwrap_err();
    assert_eq!(error.io_error_kind(), Some(std::io::ErrorKind::WriteZero));
}
