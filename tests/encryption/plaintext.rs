//! `accept_plaintext`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde::de::DeserializeOwned;

use crate::common::{assert_has, json, keyed, read, round_trip};
use crate::formats::from_csv;

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct New<T> {
    #[encrypt(accept_plaintext)]
    field: T,
}

#[derive(Serialize)]
struct Old<T> {
    field: T,
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
enum Kind {
    Unit,
    Data(u8),
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Wrapped(Option<String>);

#[track_caller]
fn reads_both<T: Serialize + DeserializeOwned + PartialEq + Debug>(field: T) {
    let new = New { field };
    let old = Old { field: &new.field };
    assert_eq!(read::<New<T>>(&json(&old)).unwrap(), new);
    assert_eq!(
        serde_yaml_ng::from_str::<New<T>>(&serde_yaml_ng::to_string(&old).unwrap()).unwrap(),
        new
    );
    assert_eq!(rmp_serde::from_slice::<New<T>>(&rmp_serde::to_vec(&old).unwrap()).unwrap(), new);
    assert_eq!(round_trip(&new), new);
}

#[test]
fn old_values_of_any_type_are_read() {
    reads_both("007".to_owned());
    reads_both(-7_i8);
    reads_both(1.5_f32);
    reads_both(true);
    reads_both('c');
    reads_both(Some(7));
    reads_both(None::<u8>);
    reads_both(vec![Some(1), None]);
    reads_both((1, "a".to_owned()));
    reads_both(BTreeMap::from([("a".to_owned(), 1)]));
    reads_both(Kind::Unit);
    reads_both(Kind::Data(1));
    reads_both(Wrapped(None));
    reads_both(Wrapped(Some("a".into())));
    reads_both(uuid::Uuid::from_u128(7));
}

#[test]
fn text_formats_keep_digits_as_the_field_wants_them() {
    assert_eq!(from_csv::<New<Option<String>>>(b"field\n007\n").field.unwrap(), "007");
    assert_eq!(from_csv::<New<u8>>(b"field\n7\n").field, 7);
    assert_eq!(serde_urlencoded::from_str::<New<u8>>("field=7").unwrap().field, 7);
    let bytes = postcard::to_stdvec(&Old { field: "007" }).unwrap();
    assert_eq!(keyed().run(|| postcard::from_bytes::<New<String>>(&bytes)).unwrap().field, "007");
}

#[test]
fn text_that_starts_like_a_token_must_decrypt() {
    assert_has(&read::<New<String>>(r#"{"field":"enc1_broken"}"#).unwrap_err(), "not a token");
    let tricky = New { field: "enc1_broken".to_owned() };
    assert_eq!(round_trip(&tricky), tricky);
}
