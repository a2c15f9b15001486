//! Every rule on every shape of value.

use std::collections::{BTreeMap, BTreeSet};

use secrecy::SecretString;
use sensitive_core::schema::{JsonSchema, ToSchema};
use sensitive_core::{Audience, Context, Deserialize, Sensitive, Serialize};
use serde_json::json;

use crate::common::{assert_lacks, value};
use crate::support::{assert_fits, assert_misfits, both, for_reading};

const SUPPORT: Audience = Audience::new("support");

#[derive(Serialize, Deserialize, JsonSchema, ToSchema)]
struct Address {
    city: String,
    floor: Option<u8>,
    place: (f64, bool),
    plan: Plan,
}

#[derive(Serialize, Deserialize, JsonSchema, ToSchema)]
enum Plan {
    Free,
    Paid { cents: u32 },
    Gift(u8),
}

#[derive(Serialize, Deserialize, Sensitive, JsonSchema, ToSchema)]
struct Mixed {
    #[sensitive(keep_back = 1)]
    pin: u16,
    address: Address,
    plans: Vec<Plan>,
    // utoipa itself says that such keys are integers.
    #[schema(value_type = BTreeMap<String, i64>)]
    by_year: BTreeMap<u16, i64>,
    tags: BTreeSet<String>,
    any: serde_json::Value,
}

fn mixed() -> Mixed {
    Mixed {
        pin: 1234,
        address: Address {
            city: "Lisbon".into(),
            floor: None,
            place: (38.72, true),
            plan: Plan::Free,
        },
        plans: vec![Plan::Free, Plan::Paid { cents: 900 }, Plan::Gift(1)],
        by_year: [(2025, -4), (2026, 4111111111111111)].into(),
        tags: ["ab".into(), "cd".into()].into(),
        any: json!([1, { "a": null }]),
    }
}

fn length(text: &str, _: &Context) -> String {
    text.len().to_string()
}

fn check_fits<T: Serialize + schemars::JsonSchema + utoipa::ToSchema>(record: &T) {
    for schema in both::<T>() {
        assert_lacks(&schema.to_string(), "x-sensitive");
        for context in [Context::new(), Context::new().audience(SUPPORT)] {
            assert_fits(&schema, &value(context.apply(record)));
        }
    }
}

/// Checks the record, and that the schema is not so loose as to take anything in any field.
fn check<T: Serialize + schemars::JsonSchema + utoipa::ToSchema>(record: &T) {
    check_fits(record);
    for schema in both::<T>() {
        for field in ["text", "number", "maybe", "list", "mixed"] {
            let mut wrong = value(record);
            wrong[field] = json!([[{ "wrong": 1 }]]);
            assert_misfits(&schema, &wrong);
        }
    }
}

macro_rules! rules {
    ($($test:ident: $(#[$rule:meta])+;)*) => {$(
        #[test]
        fn $test() {
            #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
            struct Record<'a> {
                $(#[$rule])+ text: &'a str,
                $(#[$rule])+ number: i32,
                $(#[$rule])+ maybe: Option<f64>,
                $(#[$rule])+ list: Vec<Option<u8>>,
                $(#[$rule])+ mixed: Option<Box<Mixed>>,
            }
            let (text, list) = ("ana@example.com", vec![Some(7), None]);
            check(&Record { text, number: -12, maybe: Some(1.25), list, mixed: Some(mixed().into()) });
            check(&Record { text: "", number: 0, maybe: None, list: Vec::new(), mixed: None });

            // Only the clear values keep to these limits.
            #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
            struct Limited {
                $(#[$rule])+
                #[schemars(email, length(equal = 15), pattern("^ana@"), extend("enum" = ["ana@example.com"]))]
                #[schema(format = Email, min_length = 15, max_length = 15, pattern = "^ana@")]
                text: String,
                $(#[$rule])+
                #[validate(range(min = 1.24, max = 1.26))]
                #[schema(minimum = 1.24, maximum = 1.26)]
                maybe: Option<f64>,
                $(#[$rule])+
                #[schemars(length(equal = 1), inner(pattern("^ana1$")))]
                #[schema(min_items = 1, max_items = 1)]
                list: Vec<String>,
            }
            check_fits(&Limited { text: text.into(), maybe: Some(1.25), list: vec!["ana1".into()] });
        }
    )*};
}

rules! {
    redact: #[sensitive];
    fixed_number: #[sensitive(replace = 0)];
    fixed_bool: #[sensitive(replace = false)];
    revealed_text: #[sensitive(reveal = [SUPPORT])];
    keep: #[sensitive(keep_back = 1)];
    revealed_leaves: #[sensitive(keep_back = 1, reveal = [SUPPORT])];
    log_only: #[sensitive(keep_back = 1, log_only)];
    map_keys: #[sensitive(keep_back = 1, map_keys)];
    pattern: #[sensitive(pattern = r"\d")];
    free_text: #[sensitive(pattern = "1", no_match = "keep")];
    template: #[sensitive(pattern = r"(\d)\d", replace = "$1#")];
    email: #[sensitive(email)];
    name: #[sensitive(name)];
    phone: #[sensitive(phone)];
    card: #[sensitive(card)];
    id_number: #[sensitive(id_number)];
    ip: #[sensitive(ip)];
    url: #[sensitive(url)];
    scan: #[sensitive(scan)];
    round: #[sensitive(round = 1)];
    hash: #[sensitive(hash)];
    with: #[sensitive(with = length)];
    omit: #[sensitive(omit)];
    revealed_omit: #[sensitive(omit, reveal = [SUPPORT])];
    public: #[sensitive(public)];
    encrypt: #[encrypt];
    encrypt_and_mask: #[encrypt] #[sensitive(keep_back = 1)];
    at_rest: #[encrypt(at_rest)];
    at_rest_and_mask: #[encrypt(at_rest)] #[sensitive(keep_back = 1)];
}

#[test]
fn a_token_or_a_masked_leaf_is_a_string_and_an_omitted_field_is_not_required() {
    struct NoSchema;
    impl Serialize for NoSchema {
        fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            out.serialize_u8(0)
        }
    }
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    struct Record {
        #[encrypt]
        token: NoSchema,
        #[sensitive(keep_back = 1)]
        pins: Vec<u16>,
        #[sensitive(name)]
        address: Address,
        #[sensitive(omit)]
        salary: u32,
    }
    for schema in both::<Record>() {
        let fields = &schema["properties"];
        assert_eq!(fields["token"]["type"], "string");
        assert_eq!(fields["pins"], json!({ "type": "array", "items": { "type": "string" } }));
        assert_eq!(fields["address"]["properties"]["floor"]["type"], json!(["string", "null"]));
        assert_eq!(schema["required"], json!(["token", "pins", "address"]));
    }
    let reading = for_reading::<Record>();
    assert_eq!(reading["properties"]["token"]["type"], "string");
    assert_eq!(reading["properties"]["pins"]["items"]["type"], "integer");
    assert_eq!(reading["required"], json!(["token", "pins", "address", "salary"]));
}

#[test]
fn an_obfuscated_id_has_its_range() {
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    struct Record {
        #[obfuscate(bits = 53)]
        id: u64,
        #[obfuscate]
        parent: Option<i32>,
        #[obfuscate]
        friends: Vec<i64>,
    }
    let written = value(Record { id: 1, parent: None, friends: vec![2, 3] });
    for schema in both::<Record>().into_iter().chain([for_reading::<Record>()]) {
        assert_fits(&schema, &written);
        assert_fits(
            &schema,
            &json!({ "id": (1_u64 << 53) - 1, "parent": i32::MAX, "friends": [0] }),
        );
        assert_misfits(&schema, &json!({ "id": 1_u64 << 53, "parent": 0, "friends": [] }));
        assert_misfits(&schema, &json!({ "id": 0, "parent": -1, "friends": [] }));
        assert_misfits(&schema, &json!({ "id": 0, "parent": 0, "friends": [-1] }));
    }
}

#[test]
fn newtypes_variants_generics_secrets_and_flattened_fields() {
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    struct Salary(
        #[encrypt(at_rest)]
        #[sensitive(keep_back = 1)]
        u32,
    );
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    struct Id(#[obfuscate] u32);
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    #[serde(tag = "kind", content = "data")]
    enum Payment {
        Cards(#[sensitive(card)] Vec<u64>),
        Bank {
            #[encrypt]
            account: u64,
        },
    }
    #[derive(Serialize, JsonSchema, ToSchema)]
    struct Extra {
        score: u8,
    }
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    struct Record<T> {
        salary: Salary,
        id: Id,
        payments: Vec<Payment>,
        #[sensitive(name)]
        generic: T,
        #[encrypt(at_rest)]
        password: Option<SecretString>,
        #[serde(flatten)]
        #[sensitive(name)]
        address: Address,
        #[serde(flatten)]
        #[sensitive(omit)]
        extra: Extra,
    }
    let written = value(Record {
        salary: Salary(90_000),
        id: Id(1),
        payments: vec![Payment::Cards(vec![4111111111111111]), Payment::Bank { account: 7 }],
        generic: 7_u8,
        password: Some("hunter2".into()),
        address: mixed().address,
        extra: Extra { score: 1 },
    });
    for schema in both::<Record<u8>>() {
        assert_fits(&schema, &written);
        for (field, clear) in
            [("salary", json!(90_000)), ("floor", json!(1)), ("id", json!(1_u64 << 32))]
        {
            let mut wrong = written.clone();
            wrong[field] = clear;
            assert_misfits(&schema, &wrong);
        }
    }
}
