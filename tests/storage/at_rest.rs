//! Every cell of the views table for `#[encrypt(at_rest)]`, and what each view reads.

use std::fmt::Debug;

use sensitive_core::{
    Audience, Context, Deserialize, Error, ErrorKind, Sensitive, Serialize, Stored, masked,
    masked_copy, revealed, stored,
};
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::common::{assert_has, assert_lacks, json, keyed, keys, read, value, write_error};

const SUPPORT: Audience = Audience::new("support");

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Row(
    #[encrypt(at_rest, deterministic, label = "a")] String,
    #[encrypt(at_rest, deterministic, label = "a")]
    #[sensitive(keep_back = 1, reveal = [SUPPORT], reject_masked)]
    String,
    #[encrypt(at_rest, deterministic, label = "a")]
    #[sensitive(keep_back = 1, log_only)]
    String,
    #[encrypt(at_rest, deterministic, label = "a")]
    #[sensitive(replace = "-")]
    String,
);

fn row() -> Row {
    Row("abc".into(), "abc".into(), "abc".into(), "abc".into())
}

fn token(value: impl Serialize) -> String {
    keys().field("a").deterministic().encrypt(&value).unwrap()
}

#[test]
fn each_view_writes_its_cells() {
    assert_eq!(value(row()), json!(["abc", "**c", "abc", "-"]));
    assert_eq!(value(masked(row())), json!(["****", "**c", "**c", "-"]));
    assert_eq!(value(stored(row())), json!(vec![token("abc"); 4]));
    assert_eq!(value(revealed(row())), json!(["abc", "abc", "abc", "abc"]));
}

#[test]
fn an_audience_lifts_the_mask_and_never_the_token() {
    let with_support = |view: Context| value(view.audience(SUPPORT).apply(row()));
    assert_eq!(with_support(Context::new()), json!(["abc", "abc", "abc", "-"]));
    assert_eq!(with_support(Context::masked()), json!(["****", "abc", "**c", "-"]));
    assert_eq!(with_support(Context::stored()), json!(vec![token("abc"); 4]));
}

#[test]
fn the_api_needs_no_key() {
    assert_eq!(serde_json::to_value(row()).unwrap(), json!(["abc", "**c", "abc", "-"]));
    assert_eq!(serde_json::from_value::<Row>(json!(vec!["abc"; 4])).unwrap(), row());
}

#[test]
fn only_the_stored_view_reads_tokens() {
    let (clear, tokens) = (json(revealed(row())), json(stored(row())));
    for view in [Context::new(), Context::masked(), Context::revealed()] {
        assert_eq!(view.run(|| serde_json::from_str::<Row>(&clear)).unwrap(), row());
        let error = view.run(|| serde_json::from_str::<Row>(&tokens)).unwrap_err();
        assert_eq!(Error::behind(&error).unwrap().kind(), ErrorKind::WrongView);
    }
    assert_eq!(read::<Stored<Row>>(&tokens).unwrap().0, row());
    assert_has(&read::<Stored<Row>>(&clear).unwrap_err(), "expected an `enc1_` token");
}

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Field<T> {
    #[encrypt(at_rest, label = "a")]
    field: T,
}

#[test]
fn a_token_is_never_taken_for_a_value_of_any_type() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    enum Plan {
        Free,
        #[serde(other)]
        Other,
    }
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Newtype(String);

    fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(field: T) {
        let record = Stored(Field { field });
        let text = json(&record);
        assert_eq!(read::<Stored<Field<T>>>(&text).unwrap(), record);
        let packed = keyed().run(|| rmp_serde::to_vec_named(&record)).unwrap();
        for error in [
            read::<Field<T>>(&text).unwrap_err(),
            serde_yaml_ng::from_str::<Field<T>>(&text).unwrap_err().to_string(),
            rmp_serde::from_slice::<Field<T>>(&packed).unwrap_err().to_string(),
        ] {
            assert_has(&error, "field `field` of `Field`");
            assert_has(&error, "`Stored`");
            assert_lacks(&error, "enc1_");
        }
    }
    check(String::new());
    check(Some("abc".to_owned()));
    check(90_000_u64);
    check(vec![1.5, 2.5]);
    check(Plan::Free);
    check(Newtype("abc".into()));
    check(json!({ "a": 1 }));
}

#[test]
fn a_token_that_a_driver_put_in_the_field_is_not_encrypted_again() {
    for field in [token("abc"), token("a long value, cut short by its column")[..50].to_owned()] {
        let record = Field { field: Some(field) };
        assert_has(&write_error(Stored(&record)), "holds a token in place of its value");
        assert_has(&write_error(revealed(&record)), "holds a token in place of its value");
    }
}

#[test]
fn text_that_only_starts_like_a_token_is_a_value() {
    let record: Field<String> = read(r#"{"field":"enc1_ is the prefix"}"#).unwrap();
    assert_eq!(read::<Stored<Field<String>>>(&json(Stored(&record))).unwrap().0, record);
}

#[test]
fn a_nested_field_keeps_its_own_token_in_the_plain_view() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Inner {
        #[encrypt]
        id: u8,
    }
    let record = Field { field: vec![Inner { id: 7 }] };
    assert_has(&json(&record), r#"{"field":[{"id":"enc1_"#);
    assert_eq!(read::<Field<Vec<Inner>>>(&json(&record)).unwrap(), record);
}

#[test]
fn reject_masked_holds_for_clients_and_not_for_storage() {
    assert_has(&read::<Row>(&json(row())).unwrap_err(), "looks masked");
    let starred = Stored(Row("**c".into(), "**c".into(), String::new(), String::new()));
    assert_eq!(read::<Stored<Row>>(&json(&starred)).unwrap(), starred);
}

#[test]
fn accept_plaintext_reads_old_rows_and_none_stays_null() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Old {
        #[encrypt(at_rest, accept_plaintext)]
        #[sensitive(omit)]
        pin: Option<u32>,
    }
    assert_eq!(read::<Stored<Old>>(r#"{"pin":1234}"#).unwrap().pin, Some(1234));
    assert_eq!(read::<Stored<Old>>("{}").unwrap().pin, None);
    assert_eq!(json(Stored(Old { pin: None })), r#"{"pin":null}"#);
    assert_eq!(json(Old { pin: Some(1234) }), "{}");
    assert_has(&json(Stored(Old { pin: Some(1234) })), r#"{"pin":"enc1_"#);
}

#[test]
fn debug_and_copies_are_masked() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(debug)]
    struct Ssn(
        #[encrypt(at_rest)] String,
        #[encrypt(at_rest)]
        #[sensitive(id_number)]
        String,
    );

    let ssn = Stored(Ssn("078-05-1120".into(), "078-05-1120".into()));
    assert_eq!(format!("{ssn:?}"), r#"Stored(Ssn("****", "***-**-1120"))"#);
    assert_eq!(masked_copy(&ssn).unwrap().0.1, "***-**-1120");
}

#[test]
fn tokens_of_released_encrypt_open_under_at_rest() {
    #[derive(Serialize, Sensitive)]
    struct Before {
        #[encrypt(label = "a")]
        field: u8,
    }
    assert_eq!(read::<Stored<Field<u8>>>(&json(Before { field: 7 })).unwrap().field, 7);
}
