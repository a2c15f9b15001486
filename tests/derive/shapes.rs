use std::borrow::Cow;
use std::fmt::Debug;
use std::marker::PhantomData;

use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde::de::DeserializeOwned;

use crate::common::{assert_has, assert_lacks, json, read, round_trip, value};

#[test]
fn tuple_and_newtype_structs() {
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Tuple(String, #[sensitive(keep_back = 1)] String);
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Newtype(#[encrypt] u64);

    assert_eq!(json(Tuple("abc".into(), "abc".into())), r#"["abc","**c"]"#);
    assert!(json(Newtype(7)).starts_with("\"enc1_"));
    assert_eq!(round_trip(&Newtype(7)), Newtype(7));
}

macro_rules! representation {
    ($test:ident, $(#[$tagging:meta])* $named:literal, $wrapped:literal) => {
        #[test]
        fn $test() {
            #[derive(Serialize, Deserialize, PartialEq, Debug)]
            struct Inner {
                text: String,
            }
            #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
            $(#[$tagging])*
            enum Event {
                Named { #[sensitive(keep_back = 1)] a: String, b: String },
                Wrapped(#[sensitive(keep_back = 1)] Inner),
                Sealed { #[encrypt] amount: u64, #[encrypt] note: Option<String> },
            }

            assert_eq!(json(Event::Named { a: "abc".into(), b: "abc".into() }), $named);
            assert_eq!(json(Event::Wrapped(Inner { text: "abc".into() })), $wrapped);
            for note in [None, Some("hi there".to_owned())] {
                let sealed = Event::Sealed { amount: 5, note };
                assert_has(&json(&sealed), r#""amount":"enc1_"#);
                assert_eq!(round_trip(&sealed), sealed);
            }
        }
    };
}

representation!(
    externally_tagged,
    r#"{"Named":{"a":"**c","b":"abc"}}"#,
    r#"{"Wrapped":{"text":"**c"}}"#
);
representation!(
    internally_tagged,
    #[serde(tag = "t")]
    r#"{"t":"Named","a":"**c","b":"abc"}"#,
    r#"{"t":"Wrapped","text":"**c"}"#
);
representation!(
    adjacently_tagged,
    #[serde(tag = "t", content = "c")]
    r#"{"t":"Named","c":{"a":"**c","b":"abc"}}"#,
    r#"{"t":"Wrapped","c":{"text":"**c"}}"#
);
representation!(
    untagged,
    #[serde(untagged)]
    r#"{"a":"**c","b":"abc"}"#,
    r#"{"text":"**c"}"#
);

#[test]
fn generics_keep_their_inferred_bounds() {
    struct NotSerde;
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Generic<A, B, P, const N: usize = 2>
    where
        A: Clone,
    {
        plain: B,
        #[sensitive(keep_back = 1)]
        masked: Vec<A>,
        #[encrypt]
        sealed: Option<B>,
        #[sensitive]
        nothing: PhantomData<P>,
    }

    let generic = Generic::<_, _, NotSerde> {
        plain: 1,
        masked: vec!["abc"],
        sealed: Some(2),
        nothing: PhantomData,
    };
    let mut written = value(&generic);
    assert_eq!(written["masked"][0], "**c");
    written["nothing"] = ().into();
    assert_eq!(
        read::<Generic<String, u8, NotSerde>>(&written.to_string()).unwrap().sealed,
        Some(2)
    );
}

#[test]
fn associated_types_and_written_bounds() {
    trait Backend {
        type Id;
    }
    struct Sql;
    impl Backend for Sql {
        type Id = u32;
    }
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Row<B: Backend>(#[encrypt] B::Id);
    #[derive(Serialize, Deserialize, Sensitive)]
    #[serde(bound = "T: Serialize + DeserializeOwned")]
    struct Bounded<T>(#[encrypt] T);

    assert_eq!(round_trip(&Row::<Sql>(4)).0, 4);
    assert_eq!(round_trip(&Bounded(4)).0, 4);
}

#[test]
fn lifetimes_still_borrow() {
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Borrowed<'a> {
        #[sensitive(keep_back = 1)]
        text: &'a str,
        #[sensitive(keep_back = 1, reject_masked)]
        #[serde(borrow)]
        cow: Cow<'a, str>,
        #[encrypt]
        owned: Option<Cow<'a, str>>,
    }

    let borrowed: Borrowed<'_> = serde_json::from_str(r#"{"text":"abc","cow":"def"}"#).unwrap();
    assert!(matches!(borrowed.cow, Cow::Borrowed("def")));
    assert_eq!(json(&borrowed), r#"{"text":"**c","cow":"**f","owned":null}"#);
}

#[test]
fn recursive_types() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Node<T> {
        item: T,
        #[encrypt]
        next: Option<Box<Self>>,
    }

    let list = Node {
        item: 1,
        next: Some(Box::new(Node { item: 2, next: Some(Box::new(Node { item: 3, next: None })) })),
    };
    assert_eq!(round_trip(&list), list);
}

#[test]
fn flatten() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Inner {
        #[encrypt]
        pin: u16,
    }
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Address {
        street: String,
    }
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Outer {
        #[serde(flatten)]
        inner: Inner,
        #[serde(flatten)]
        #[sensitive(keep_front = 1)]
        address: Option<Address>,
    }

    let outer =
        Outer { inner: Inner { pin: 1234 }, address: Some(Address { street: "Main".into() }) };
    assert_eq!(value(&outer)["street"], "M***");
    assert_has(&json(&outer), r#"{"pin":"enc1_"#);
    assert_eq!(round_trip(&outer).inner, outer.inner);
}

#[test]
fn transparent() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    #[serde(transparent)]
    struct Note {
        #[encrypt]
        text: Option<String>,
    }

    assert_eq!(json(Note { text: None }), "null");
    let note = Note { text: Some("a b".into()) };
    assert_lacks(&json(&note), "a b");
    assert_eq!(round_trip(&note), note);
}

#[test]
fn remote() {
    mod foreign {
        #[derive(PartialEq, Debug)]
        pub struct Login {
            pub user: String,
            pub pin: u16,
        }
    }
    #[derive(Serialize, Deserialize, Sensitive)]
    #[serde(remote = "foreign::Login")]
    struct LoginRules {
        #[sensitive(keep_front = 1)]
        user: String,
        #[encrypt]
        pin: u16,
    }
    #[derive(Serialize, Deserialize)]
    struct Holder(#[serde(with = "LoginRules")] foreign::Login);

    let back = round_trip(&Holder(foreign::Login { user: "maria".into(), pin: 1234 }));
    assert_eq!(back.0, foreign::Login { user: "m****".into(), pin: 1234 });
}

#[test]
fn cfg_fields_and_raw_identifiers() {
    #[derive(Serialize, Sensitive)]
    #[allow(non_camel_case_types)]
    struct r#struct {
        #[cfg(not(test))]
        #[encrypt]
        gone: Missing,
        #[cfg_attr(test, sensitive(keep_back = 1))]
        r#type: &'static str,
    }

    assert_eq!(json(r#struct { r#type: "abc" }), r#"{"type":"**c"}"#);
}

#[test]
fn types_made_by_a_macro() {
    macro_rules! secret {
        ($name:ident, $field:ident: $type:ty, $kept:literal, $pattern:expr, $with:literal) => {
            #[derive(Serialize, Deserialize, Sensitive)]
            #[sensitive(debug)]
            struct $name {
                #[sensitive(keep_back = $kept)]
                $field: $type,
                #[sensitive(pattern = $pattern)]
                #[serde(with = $with)]
                code: u32,
            }
        };
    }
    secret!(Made, text: Option<String>, 1, "[12]", "serde_with::As::<serde_with::DisplayFromStr>");

    let made = Made { text: Some("abc".into()), code: 123 };
    assert_eq!(json(&made), r#"{"text":"**c","code":"**3"}"#);
    assert_eq!(format!("{made:?}"), r#"Made { text: Some("**c"), code: "**3" }"#);
    assert_eq!(read::<Made>(r#"{"code":"1"}"#).unwrap().text, None);
}

#[test]
fn packed_and_unsized_fields() {
    #[derive(Serialize, Sensitive, Clone, Copy)]
    #[sensitive(debug)]
    #[repr(C, packed)]
    struct Packed(u8, #[sensitive(keep_back = 1)] u32);
    #[derive(Serialize, Sensitive)]
    #[sensitive(debug)]
    struct Tail<T: ?Sized + Debug>(#[sensitive(keep_back = 1)] T);

    assert_eq!(json(Packed(1, 234)), r#"[1,"**4"]"#);
    assert_eq!(format!("{:?}", Packed(1, 234)), r#"Packed(1, "**4")"#);
    let tail: &Tail<[u8]> = &Tail([12, 34]);
    assert_eq!(json(tail), r#"["*2","*4"]"#);
}

#[test]
fn a_static_borrow_beside_a_generic_field() {
    #[derive(Deserialize, Sensitive)]
    struct Static<T> {
        kind: &'static str,
        #[sensitive]
        plain: T,
        #[sensitive]
        #[serde(with = "u8")]
        own: u8,
    }

    let read: Static<u8> = serde_json::from_str(r#"{"kind":"a","plain":1,"own":2}"#).unwrap();
    assert_eq!((read.kind, read.plain, read.own), ("a", 1, 2));
}

#[test]
fn self_in_serdes_attributes() {
    #[derive(Serialize, Sensitive)]
    #[serde(transparent)]
    struct Doubled(
        #[sensitive(keep_back = 1)]
        #[serde(serialize_with = "Self::write")]
        u8,
    );
    impl Doubled {
        fn write<S: serde::Serializer>(number: &u8, out: S) -> Result<S::Ok, S::Error> {
            out.serialize_u8(number * 2)
        }
    }
    #[derive(Serialize, Sensitive)]
    #[serde(remote = "std::time::Duration")]
    struct Seconds {
        #[serde(getter = "Self::get")]
        seconds: u64,
        #[sensitive(omit)]
        #[serde(getter = "std::time::Duration::subsec_nanos")]
        nanos: u32,
    }
    impl Seconds {
        fn get(duration: &std::time::Duration) -> u64 {
            duration.as_secs()
        }
    }

    assert_eq!(json(Doubled(6)), "\"*2\"");
    let written =
        Seconds::serialize(&std::time::Duration::new(1, 2), serde_json::value::Serializer);
    assert_eq!(written.unwrap().to_string(), r#"{"seconds":1}"#);
}
