//! The libraries' own attributes, beside our rules.

use sensitive_core::schema::{JsonSchema, ToSchema};
use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde_json::json;

use crate::common::{assert_lacks, round_trip, value};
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
                    sort_by: Vec<String>,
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

#[test]
fn limits_beside_an_override_or_on_an_id_newtype_or_variant_are_left_out_of_a_response() {
    fn text(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({ "type": "string" })
    }
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    #[schema(max_length = 4)]
    struct Pin(
        #[encrypt]
        #[schemars(length(max = 4))]
        String,
    );
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    enum Contact {
        #[schema(format = Email)]
        Email(
            #[sensitive]
            #[schemars(email)]
            String,
        ),
    }
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    struct Record {
        #[sensitive]
        #[schemars(with = "Option<String>", length(min = 6))]
        #[schema(value_type = Option<String>, min_length = 6)]
        stated: Option<Box<str>>,
        #[encrypt]
        #[schemars(schema_with = "text", length(max = 6))]
        by_function: String,
        #[obfuscate]
        #[schemars(range(max = 9))]
        #[schema(maximum = 9)]
        id: u64,
        #[sensitive(omit)]
        #[schema(required = true)]
        absent: u8,
        contact: Contact,
        pin: Pin,
    }
    let (stated, contact) = (Some("a long one".into()), Contact::Email("ana@example.com".into()));
    let written = value(Record {
        stated,
        by_function: "a".into(),
        id: 1,
        absent: 1,
        contact,
        pin: Pin("1234".into()),
    });
    for schema in both::<Record>() {
        assert_fits(&schema, &written);
    }
    let request = for_reading::<Record>();
    assert_eq!(request["properties"]["stated"]["minLength"], 6);
    assert_eq!(request["required"], json!(["by_function", "id", "absent", "contact", "pin"]));
}

#[test]
#[deny(warnings, clippy::pedantic, unused_qualifications)]
fn the_librarys_own_derive_and_debug_work_beside_ours() {
    /// A record.
    #[derive(Serialize, Deserialize, Sensitive, schemars::JsonSchema, Debug, Default)]
    #[serde(rename_all = "camelCase")]
    struct Record {
        #[encrypt]
        #[schemars(with = "String")]
        account_id: u64,
        #[sensitive(phone)]
        phone: String,
    }

    assert_eq!(for_reading::<Record>()["properties"]["accountId"]["type"], "string");
    assert_eq!(round_trip(&Record { account_id: 4, ..Record::default() }).account_id, 4);
}
