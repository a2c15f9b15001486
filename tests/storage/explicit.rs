//! A type with `#[sensitive(explicit)]` has no default view.

use std::fmt::Debug;

use sensitive_core::{
    Context, Deserialize, Error, ErrorKind, Plain, Sensitive, Serialize, Stored, masked,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::common::{assert_has, keys};

#[derive(Serialize, Deserialize, Sensitive, PartialEq)]
#[sensitive(explicit, debug)]
#[serde(rename_all = "camelCase")]
struct User {
    #[sensitive(name, log_only)]
    full_name: String,
    #[sensitive(omit)]
    note: Option<String>,
}

fn user() -> User {
    User { full_name: "Maria".into(), note: Some("vip".into()) }
}

/// Serde's own output is `expected` in any chosen view, and both directions fail with none.
fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, expected: Value) {
    let errors = [
        serde_json::to_value(&value).unwrap_err().to_string(),
        serde_json::from_value::<T>(expected.clone()).unwrap_err().to_string(),
        rmp_serde::to_vec(&[&value]).unwrap_err().to_string(),
    ];
    for error in errors {
        for part in ["is `explicit`", "`Stored`", "`Plain`", "`masked`"] {
            assert_has(&error, part);
        }
    }
    assert_eq!(serde_json::to_value(Stored(&value)).unwrap(), expected);
    assert_eq!(serde_json::from_value::<Stored<T>>(expected).unwrap().0, value);
}

#[test]
fn every_shape_needs_a_view() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    #[sensitive(explicit)]
    struct Unit;
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    #[sensitive(explicit)]
    #[serde(transparent)]
    struct Transparent(#[sensitive] u8);
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    #[sensitive(explicit)]
    #[serde(tag = "kind", rename_all = "snake_case")]
    enum Event<T> {
        Left,
        Joined { who: T },
    }
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug, Default)]
    #[sensitive(explicit)]
    #[serde(default, tag = "type", rename = "settings")]
    struct Settings<T> {
        limit: T,
        #[serde(skip)]
        cache: u8,
    }
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug, Clone)]
    #[sensitive(explicit)]
    #[serde(from = "u8", into = "u8")]
    struct Converted(u8);
    impl From<u8> for Converted {
        fn from(number: u8) -> Self {
            Self(number - 1)
        }
    }
    impl From<Converted> for u8 {
        fn from(converted: Converted) -> Self {
            converted.0 + 1
        }
    }

    check(user(), json!({ "fullName": "Maria", "note": "vip" }));
    check(Unit, json!(null));
    check(Transparent(7), json!(7));
    check(Event::<u8>::Left, json!({ "kind": "left" }));
    check(Event::Joined { who: 7 }, json!({ "kind": "joined", "who": 7 }));
    check(Settings { limit: 3, cache: 0 }, json!({ "type": "settings", "limit": 3 }));
    check(Converted(1), json!(2));
    assert_eq!(serde_json::from_str::<Plain<Settings<u8>>>("{}").unwrap().limit, 0);
}

#[test]
fn a_borrowing_type_still_borrows() {
    #[derive(Deserialize, Sensitive)]
    #[sensitive(explicit)]
    struct Name<'a>(#[sensitive] &'a str);

    assert_eq!(serde_json::from_str::<Plain<Name<'_>>>("\"Maria\"").unwrap().0.0, "Maria");
}

#[test]
fn any_wrapper_context_or_log_is_a_choice() {
    assert_eq!(json!(Plain(user())), json!({ "fullName": "Maria" }));
    assert_eq!(Context::new().run(|| json!(user())), json!({ "fullName": "Maria" }));
    assert_eq!(masked(user()).to_string(), r#"{"fullName":"M****"}"#);
    assert_eq!(format!("{:?}", user()), r#"User { full_name: "M****" }"#);
}

#[test]
#[should_panic(expected = "`User` is `explicit`")]
fn the_json_macro_cannot_take_it_past_the_log() {
    _ = masked(json!({ "user": user() }));
}

#[tokio::test]
async fn keys_alone_are_no_choice() {
    let failure =
        keys().scope().run(|| async { serde_json::to_string(&user()) }).await.unwrap_err();
    assert_eq!(Error::behind(&failure).unwrap().kind(), ErrorKind::WrongView);
}
