//! Beside other macros, and under strict lints.
#![deny(warnings, clippy::pedantic, unused_qualifications, missing_debug_implementations)]

use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde_with::{DisplayFromStr, serde_as, skip_serializing_none};

use crate::common::{json, keys, read, round_trip, value};

#[test]
fn serde_with() {
    #[serde_as]
    #[skip_serializing_none]
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Record {
        #[serde_as(as = "DisplayFromStr")]
        #[encrypt]
        sealed: u64,
        #[serde_as(as = "Option<DisplayFromStr>")]
        #[encrypt]
        optional: Option<u64>,
    }

    for optional in [None, Some(8)] {
        let record = Record { sealed: 7, optional };
        let written = value(&record);
        assert_eq!(
            keys().field("sealed").decrypt::<String>(written["sealed"].as_str().unwrap()).unwrap(),
            "7"
        );
        assert_eq!(written.get("optional").is_some(), optional.is_some());
        assert_eq!(round_trip(&record), record);
    }
}

#[test]
fn the_users_own_crate_path_is_kept() {
    use serde as renamed;

    #[derive(Serialize, Sensitive)]
    #[serde(crate = "renamed")]
    struct Secret(#[sensitive] u8);

    assert_eq!(json(Secret(1)), "\"****\"");
}

#[test]
#[allow(deprecated)]
fn deprecated_items_add_no_warning() {
    assert_eq!(json(read::<Old>(r#"{"Named":{"pin":1}}"#).unwrap()), r#"{"Named":{}}"#);
}

#[deprecated]
#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug)]
#[non_exhaustive]
enum Old {
    Named {
        #[sensitive(omit)]
        pin: u8,
    },
}

#[test]
fn shadowed_prelude_names_do_no_harm() {
    #[allow(dead_code, non_camel_case_types)]
    mod shadowed {
        use sensitive_core::{Deserialize, Sensitive, Serialize};

        struct Result;
        struct Some;
        struct None;
        struct Ok;
        struct Default;
        struct Sized;
        struct Debug;

        #[derive(Serialize, Deserialize, Sensitive)]
        #[sensitive(debug, strict)]
        pub struct Record {
            #[sensitive(pattern = "a", reject_masked)]
            text: String,
            #[sensitive(omit)]
            #[encrypt]
            other: Option<u8>,
        }
    }

    assert_eq!(
        json(read::<shadowed::Record>(r#"{"text":"ab"}"#).unwrap()),
        r#"{"text":"*b","other":null}"#
    );
}

#[test]
fn omit_allows_no_lint_that_the_user_forbids() {
    #[forbid(non_snake_case, non_camel_case_types)]
    mod forbidding {
        #[derive(sensitive_core::Serialize, sensitive_core::Sensitive, Default, Debug)]
        pub struct Record {
            #[sensitive(omit)]
            pin: u8,
        }
    }

    assert_eq!(json(forbidding::Record::default()), "{}");
}
