//! Types with no rule give the same tokens, values and errors under our derives as under serde's.

use std::fmt::Debug;

use serde::de::DeserializeOwned;

/// Everything observable about reading `json` as a `T` and writing it again.
fn observe<T: serde::Serialize + DeserializeOwned + Debug>(json: &str) -> Result<String, String> {
    let value: T = serde_json::from_str(json).map_err(|error| error.to_string())?;
    let tokens = [true, false].map(|readable| {
        value.serialize(&serde_assert::Serializer::builder().is_human_readable(readable).build())
    });
    Ok(format!("{value:?} {tokens:?}"))
}

/// Declares the types under each way of deriving them. `$marked` is `#[sensitive(public)]` in the
/// last, which takes the derive's path for types with attributes.
macro_rules! types {
    ($module:ident: $($derive:path),*; $(#[$marked:meta])?) => {
        #[allow(dead_code)]
        mod $module {
            use std::borrow::Cow;
            use std::collections::BTreeMap;
            use std::marker::PhantomData;

            #[derive($($derive,)* Debug)]
            pub struct Unit;

            #[derive($($derive,)* Debug)]
            #[serde(rename = "Other", expecting = "a pair")]
            pub struct Tuple($(#[$marked])? u8, #[serde(default)] Option<String>);

            #[derive($($derive,)* Debug, Default)]
            #[serde(rename_all(serialize = "camelCase", deserialize = "kebab-case"), deny_unknown_fields, default)]
            pub struct Named {
                $(#[$marked])?
                #[serde(alias = "old", skip_serializing_if = "Option::is_none")]
                first_name: Option<String>,
                #[serde(rename = "n", default = "seven")]
                number: u8,
                #[serde(skip)]
                skipped: u8,
                #[serde(skip_serializing)]
                read_only: u8,
                #[serde(skip_deserializing)]
                write_only: u8,
                #[serde(with = "serde_with::As::<serde_with::DisplayFromStr>")]
                r#type: u16,
            }

            fn seven() -> u8 {
                7
            }

            #[derive($($derive,)* Debug)]
            #[serde(tag = "kind")]
            pub struct Flattened<'a, T, P> {
                $(#[$marked])?
                text: Cow<'a, str>,
                #[serde(flatten, bound(deserialize = "T: serde::Deserialize<'de>"))]
                rest: BTreeMap<String, T>,
                #[serde(skip)]
                unused: PhantomData<P>,
            }

            #[derive($($derive,)* Debug)]
            #[serde(transparent)]
            pub struct Transparent {
                $(#[$marked])?
                only: Option<u8>,
            }

            #[derive($($derive,)* Debug, Clone)]
            #[serde(into = "u8", try_from = "u8")]
            pub struct Converted($(#[$marked])? u8);

            impl From<Converted> for u8 {
                fn from(converted: Converted) -> u8 {
                    converted.0 + 1
                }
            }

            impl From<u8> for Converted {
                fn from(number: u8) -> Self {
                    Self(number * 2)
                }
            }

            #[derive($($derive,)* Debug)]
            #[serde(remote = "std::ops::RangeTo")]
            struct RangeToDef<T> {
                $(#[$marked])?
                end: T,
            }

            #[derive($($derive,)* Debug)]
            #[serde(rename_all = "SCREAMING_SNAKE_CASE", rename_all_fields = "PascalCase")]
            #[repr(u8)]
            #[non_exhaustive]
            pub enum External {
                JustUnit = 3,
                #[serde(alias = "R")]
                Remote(#[serde(with = "RangeToDef")] std::ops::RangeTo<u8>),
                #[serde(with = "serde_with::As::<serde_with::DisplayFromStr>")]
                Text(u8),
                Named { $(#[$marked])? inner_one: Option<Box<Self>> },
                #[serde(skip)]
                Hidden,
                #[serde(untagged)]
                Pair(u8, u8),
            }

            #[derive($($derive,)* Debug)]
            #[serde(tag = "kind")]
            pub enum Internal {
                #[serde(rename = "a", rename_all = "UPPERCASE")]
                A { $(#[$marked])? text: u8 },
                #[serde(other)]
                Unknown,
            }

            #[derive($($derive,)* Debug)]
            #[serde(tag = "kind", content = "text")]
            pub enum Adjacent {
                #[serde(rename = "a")]
                A($(#[$marked])? String),
                B,
            }

            #[derive($($derive,)* Debug)]
            #[serde(untagged)]
            pub enum Untagged {
                Number($(#[$marked])? u8),
                Named { text: String },
                Nothing,
            }

            pub const ALL: [fn(&str) -> Result<String, String>; 10] = [
                super::observe::<Unit>,
                super::observe::<Tuple>,
                super::observe::<Named>,
                super::observe::<Flattened<'static, serde_json::Value, std::fs::File>>,
                super::observe::<Transparent>,
                super::observe::<Converted>,
                super::observe::<External>,
                super::observe::<Internal>,
                super::observe::<Adjacent>,
                super::observe::<Untagged>,
            ];
        }
    };
}

types!(theirs: serde::Serialize, serde::Deserialize;);
types!(ours: sensitive_core::Serialize, sensitive_core::Deserialize;);
types!(marked: sensitive_core::Serialize, sensitive_core::Deserialize, sensitive_core::Sensitive; #[sensitive(public)]);

const INPUTS: [&str; 18] = [
    "null",
    "5",
    r#""JUST_UNIT""#,
    r#""HIDDEN""#,
    "[]",
    "[1]",
    "[1, 2]",
    r#"[1, "a"]"#,
    "{}",
    r#"{"old": "a", "read-only": 1, "type": "9"}"#,
    r#"{"first-name": null, "n": 1, "n": 2}"#,
    r#"{"kind": "a", "text": "b", "TEXT": 1}"#,
    r#"{"kind": "B"}"#,
    r#"{"R": {"end": 1}}"#,
    r#"{"TEXT": "1"}"#,
    r#"{"NAMED": {"InnerOne": {"NAMED": {}}}}"#,
    r#"{"text": 1}"#,
    r#"{"text": "a""#,
];

#[test]
fn our_derives_are_serdes() {
    for (index, theirs) in theirs::ALL.into_iter().enumerate() {
        let expected = INPUTS.map(theirs);
        assert!(
            expected.iter().any(Result::is_ok) && expected.iter().any(Result::is_err),
            "type {index} is exercised"
        );
        assert_eq!(INPUTS.map(ours::ALL[index]), expected);
        assert_eq!(INPUTS.map(marked::ALL[index]), expected);
    }
}
