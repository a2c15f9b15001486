//! The libraries' own attributes, beside our rules.

use sensitive_core::schema::{JsonSchema, ToSchema};
use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde_json::json;

use crate::common::{assert_lacks, value};
use crate::support::{assert_fits, assert_misfits, both, for_reading, for_writing};

#[test]
fn a_type_with_no_rule_gets_the_librarys_own_schema() {
    macro_rules! page {
        ($module:ident: $($derive:path),*) => {
            mod $module {
                /// One page.
                #[derive(Default, serde::Serialize, $($derive),*)]
                #[serde(default, rename_all = "camelCase")]
                pub struct Page {
                    /// How many.
                    #[schemars(range(max = 100))]
                    #[schema(maximum = 100)]
                    page_size: u8,
                }
            }
        };
    }
    page!(ours: sensitive_core::schema::JsonSchema, sensitive_core::schema::ToSchema);
    page!(theirs: schemars::JsonSchema, utoipa::ToSchema);
    assert_eq!(both::<ours::Page>(), both::<theirs::Page>());
}

#[test]
fn the_users_override_wins_and_descriptions_stay() {
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    struct Record {
        #[encrypt]
        #[schemars(with = "bool")]
        #[schema(value_type = bool)]
        overridden: u8,
        /// In cents.
        #[encrypt]
        #[schema(minimum = 0, example = "enc1_...")]
        balance: i64,
        /// The last digits.
        #[sensitive(keep_back = 1)]
        pins: Vec<u16>,
    }
    for schema in both::<Record>() {
        assert_eq!(schema["properties"]["overridden"]["type"], "boolean");
        assert_eq!(schema["properties"]["balance"]["description"], "In cents.");
        assert!(schema["properties"]["pins"].to_string().contains("The last digits."), "{schema}");
    }
}

#[test]
fn a_protected_fields_default_is_not_published() {
    #[derive(Serialize, Deserialize, Sensitive, JsonSchema, ToSchema)]
    #[serde(default)]
    struct Settings {
        #[sensitive]
        password: String,
        #[encrypt]
        key: String,
    }
    impl Default for Settings {
        fn default() -> Self {
            Self { password: "hunter2".into(), key: "hunter2".into() }
        }
    }
    for schema in both::<Settings>().into_iter().chain([for_reading::<Settings>()]) {
        assert_lacks(&schema.to_string(), "hunter2");
    }
    assert_fits(&for_reading::<Settings>(), &json!({}));
}

#[test]
fn validation_holds_for_what_is_read_and_not_for_the_mask() {
    #[derive(Serialize, Sensitive, JsonSchema)]
    struct Signup {
        #[sensitive]
        #[validate(email, length(min = 6))]
        email: String,
        #[sensitive]
        #[validate(length(min = 8))]
        password: Option<String>,
    }
    let masked =
        value(Signup { email: "ana@example.com".into(), password: Some("a long one".into()) });
    let writing = for_writing::<Signup>();
    assert_fits(&writing, &masked);
    assert_lacks(&writing.to_string(), "x-");
    assert_misfits(&for_reading::<Signup>(), &masked);
    assert_fits(&for_reading::<Signup>(), &json!({ "email": "ana@example.com" }));
}
