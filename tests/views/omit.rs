use sensitive_core::{Audience, Context, Deserialize, Sensitive, Serialize, masked, stored};

use crate::common::{assert_has, json, read};

const ADMIN: Audience = Audience::new("admin");

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
#[serde(rename = "Renamed")]
struct Record<T> {
    first: T,
    #[sensitive(omit, reveal = [ADMIN])]
    #[serde(skip_serializing_if = "Self::is_zero")]
    score: Option<u8>,
    last: u8,
}

impl<T> Record<T> {
    fn is_zero(score: &Option<u8>) -> bool {
        *score == Some(0)
    }
}

fn record(score: u8) -> Record<u8> {
    Record { first: 1, score: Some(score), last: 3 }
}

#[test]
fn the_field_is_absent_unless_revealed() {
    let admin = Context::new().audience(ADMIN);
    assert_eq!(json(record(2)), r#"{"first":1,"last":3}"#);
    assert_eq!(json(masked(record(2))), r#"{"first":1,"last":3}"#);
    assert_eq!(json(admin.apply(record(2))), r#"{"first":1,"score":2,"last":3}"#);
    assert_eq!(json(stored(record(2))), r#"{"first":1,"score":2,"last":3}"#);
    assert_eq!(
        json(admin.apply(record(0))),
        r#"{"first":1,"last":3}"#,
        "the user's predicate still counts"
    );
    assert_eq!(read::<Record<u8>>(&json(record(2))).unwrap().score, None);
}

#[test]
fn binary_formats_get_none_in_its_place() {
    let expected = Record { score: None, ..record(2) };
    assert_eq!(
        postcard::from_bytes::<Record<u8>>(&postcard::to_stdvec(&record(2)).unwrap()).unwrap(),
        expected
    );
    assert_eq!(
        rmp_serde::from_slice::<Record<u8>>(&rmp_serde::to_vec(&record(2)).unwrap()).unwrap(),
        expected
    );
    assert_eq!(json(record(2)), r#"{"first":1,"last":3}"#, "the next call is not affected");
}

#[test]
fn binary_formats_stay_aligned_under_another_mask() {
    #[derive(Serialize, Sensitive)]
    struct Outer<T>(#[sensitive(mask = "*")] T);

    let expected = ("*".to_owned(), None::<u8>, "*".to_owned());
    assert_eq!(
        postcard::from_bytes(&postcard::to_stdvec(&Outer(record(2))).unwrap()),
        Ok(expected.clone())
    );
    assert_eq!(
        postcard::from_bytes(&postcard::to_stdvec(&Outer(masked(record(2)))).unwrap()),
        Ok(expected)
    );
}

#[test]
fn binary_formats_refuse_a_field_that_has_no_none() {
    #[derive(Serialize, Sensitive)]
    struct Required {
        #[sensitive(omit)]
        score: u8,
    }

    let error = rmp_serde::to_vec(&Required { score: 1 }).unwrap_err().to_string();
    assert_has(
        &error,
        "field `score` of `Required`: `omit` cannot leave a field out of a binary format",
    );
    assert_eq!(postcard::to_stdvec(&stored(Required { score: 1 })).unwrap(), [1]);
}

#[test]
fn csv_drops_the_column() {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.serialize(record(2)).unwrap();
    writer.serialize(record(4)).unwrap();
    assert_eq!(writer.into_inner().unwrap(), b"first,last\n1,3\n1,3\n");
}

#[test]
fn enums_tags_flatten_and_remote_keep_working() {
    #[derive(Serialize, Sensitive)]
    #[serde(tag = "type", rename_all = "lowercase")]
    enum Event<'a> {
        Seen {
            #[sensitive(omit, log_only)]
            #[serde(flatten)]
            record: Record<&'a str>,
        },
        Other(Tagged),
    }
    #[derive(Serialize, Sensitive)]
    #[serde(tag = "name")]
    struct Tagged {
        #[sensitive(omit)]
        pin: u8,
    }
    #[derive(Serialize, Sensitive)]
    #[serde(remote = "std::ops::Range")]
    struct RangeRules<T> {
        start: T,
        #[sensitive(omit)]
        end: T,
    }

    let seen = Event::Seen { record: Record { first: "a", score: None, last: 3 } };
    assert_eq!(json(&seen), r#"{"type":"seen","first":"a","last":3}"#);
    assert_eq!(json(masked(&seen)), r#"{"type":"seen"}"#);
    assert_eq!(json(Event::Other(Tagged { pin: 1 })), r#"{"type":"other","name":"Tagged"}"#);
    assert_eq!(
        RangeRules::serialize(&(1..2), serde_json::value::Serializer).unwrap().to_string(),
        r#"{"start":1}"#
    );
}

#[test]
fn variants_that_serde_writes_through_a_helper_type() {
    #[derive(Serialize, Sensitive)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent<T> {
        Login {
            user: T,
            #[sensitive(omit)]
            password: T,
        },
    }
    #[derive(Serialize, Sensitive)]
    enum External {
        Seen {
            #[serde(flatten)]
            record: Record<u8>,
            #[sensitive(omit)]
            pin: u8,
        },
    }

    assert_eq!(json(Adjacent::Login { user: 1, password: 2 }), r#"{"t":"Login","c":{"user":1}}"#);
    assert_eq!(
        json(External::Seen { record: record(2), pin: 4 }),
        r#"{"Seen":{"first":1,"last":3}}"#
    );
}
