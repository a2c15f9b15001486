use sensitive_core::{Deserialize, ErrorKind, PathRule, Sensitive, Serialize};

use crate::common::json;

#[derive(Serialize, Deserialize, Sensitive, PartialEq)]
#[sensitive(debug)]
struct Person {
    #[sensitive(replace = 0)]
    age: u8,
    #[sensitive(replace = -1)]
    floor: Option<i16>,
    #[sensitive(replace = -1)]
    room: Option<i64>,
    #[sensitive(replace = false)]
    smokes: bool,
    #[sensitive(replace = 0.5)]
    score: f32,
    #[sensitive(replace = 0)]
    weight: f64,
}

const REAL: Person =
    Person { age: 31, floor: Some(4), room: None, smokes: true, score: 9.5, weight: 70.0 };
const FIXED: Person =
    Person { age: 0, floor: Some(-1), room: None, smokes: false, score: 0.5, weight: 0.0 };

#[test]
fn the_value_keeps_its_type_and_null_stays_null() {
    assert_eq!(
        json(REAL),
        r#"{"age":0,"floor":-1,"room":null,"smokes":false,"score":0.5,"weight":0}"#
    );
    assert_eq!(
        format!("{REAL:?}"),
        "Person { age: 0, floor: Some(-1), room: None, smokes: false, score: 0.5, weight: 0 }"
    );
}

#[test]
fn it_reads_back_from_a_format_with_no_types() {
    let back: Person = postcard::from_bytes(&postcard::to_stdvec(&REAL).unwrap()).unwrap();
    assert!(back == FIXED);
}

#[test]
fn the_builder_takes_only_what_json_can_hold_in_one_leaf() {
    for result in
        [PathRule::replace([0]), PathRule::replace(f64::NAN), PathRule::replace(u128::MAX)]
    {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::BadRule);
    }
}
