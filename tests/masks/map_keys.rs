use std::collections::BTreeMap;

use sensitive_core::{Sensitive, Serialize};
use serde_json::json;
use serde_json::value::RawValue;

use crate::common::{assert_has, assert_lacks, json, value};

#[derive(Serialize, Sensitive)]
#[sensitive(debug)]
struct Scanned<T>(#[sensitive(scan, map_keys)] T);

#[derive(Serialize, Sensitive)]
struct Starred<T>(#[sensitive(keep_front = 1, map_keys)] T);

#[test]
fn keys_that_mask_alike_get_a_suffix_in_each_map() {
    let map = json!({"abe@x.io": {"abe@x.io": 1, "ana@x.io": 2}, "ana@x.io": {"ana@x.io": 3}, "n": "bob@x.io"});
    let expected = r#"{"a****@x.io":{"a****@x.io":1,"a****@x.io#2":2},"a****@x.io#2":{"a****@x.io":3},"n":"b****@x.io"}"#;
    assert_eq!(json(Scanned(&map)), expected);
    assert_eq!(json(Scanned(RawValue::from_string(map.to_string()).unwrap())), expected);
    assert_eq!(
        format!("{:?}", Scanned(BTreeMap::from([("ana@x.io", 1)]))),
        r#"Scanned({"a****@x.io": 1})"#
    );
}

#[test]
fn a_suffix_never_takes_the_place_of_a_real_key() {
    let keys = ["a****@x.io#2", "abe@x.io", "ana@x.io", "ann@x.io#3"];
    let masked = value(Scanned(BTreeMap::from(keys.map(|key| (key, 1)))));
    assert_eq!(
        masked,
        json!({"a****@x.io#2": 1, "a****@x.io": 1, "a****@x.io#3": 1, "a****@x.io#3#2": 1})
    );

    let many: BTreeMap<_, _> = (10_000..30_000).map(|key| (key, ())).collect();
    assert_eq!(value(Starred(&many)).as_object().unwrap().len(), many.len());
}

#[test]
fn any_key_is_masked_and_a_fields_name_is_not() {
    #[derive(Serialize)]
    struct Scores {
        by_id: BTreeMap<u32, u8>,
        by_pair: BTreeMap<(u8, u8), u8>,
    }

    let scores = Scores { by_id: [(123, 45)].into(), by_pair: [((1, 2), 34), ((5, 6), 78)].into() };
    assert_eq!(
        json(Starred(scores)),
        r#"{"by_id":{"1**":"4*"},"by_pair":{"****":"3*","****#2":"7*"}}"#
    );
}

#[test]
fn a_hashed_key_needs_a_key() {
    #[derive(Serialize, Sensitive)]
    struct Hashed<T>(#[sensitive(hash, map_keys)] T);

    let hashed = Hashed(BTreeMap::from([("ana", ())]));
    assert_eq!(json(&hashed), format!("{{{}:null}}", json(Hashed("ana"))));
    let error = serde_json::to_string(&hashed).unwrap_err().to_string();
    assert_has(&error, "field `0` of `Hashed`");
    assert_lacks(&error, "ana");
}
