//! No route puts a protected value into a schema as a default.

use sensitive_core::schema::{JsonSchema, ToSchema};
use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde_json::{Value, json};

use crate::common::assert_lacks;
use crate::support::{assert_fits, both, for_reading};

const SUPPORT: sensitive_core::Audience = sensitive_core::Audience::new("support");

fn secret() -> String {
    "hunter2".into()
}

#[track_caller]
fn without_secret<T: schemars::JsonSchema + utoipa::ToSchema>() -> [Value; 3] {
    let [response, openapi] = both::<T>();
    let all = [for_reading::<T>(), response, openapi];
    all.iter().for_each(|schema| assert_lacks(&schema.to_string(), "hunter2"));
    all
}

macro_rules! with_each_route {
    ($($test:ident: $(#[$rule:meta])+;)*) => {$(
        #[test]
        fn $test() {
            #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
            struct OnFields {
                $(#[$rule])+
                #[serde(default = "secret")]
                #[schema(default = secret)]
                plain: String,
                $(#[$rule])+
                #[serde(default = "secret")]
                #[schemars(with = "String")]
                #[schema(value_type = String, default = "hunter2")]
                overridden: String,
                $(#[$rule])+
                #[schemars(default = "secret", extend("default" = "hunter2"))]
                #[schema(default = json!(secret()))]
                stated: String,
            }
            without_secret::<OnFields>();

            #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
            #[serde(default)]
            #[schema(default)]
            struct OnType {
                $(#[$rule])+ password: String,
                port: u16,
            }
            impl Default for OnType {
                fn default() -> Self {
                    Self { password: secret(), port: 5432 }
                }
            }
            for schema in without_secret::<OnType>() {
                assert_eq!(schema["properties"]["port"]["default"], 5432);
            }
            assert_fits(&for_reading::<OnType>(), &json!({}));
        }
    )*};
}

with_each_route! {
    a_mask: #[sensitive];
    a_token: #[encrypt];
    at_rest: #[encrypt(at_rest)];
    log_only: #[sensitive(log_only)];
    omit: #[sensitive(omit)];
}

#[test]
fn a_field_with_no_name() {
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    #[schema(default = "hunter2")]
    struct Newtype(#[sensitive] String);
    without_secret::<Newtype>();

    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    #[expect(dead_code, reason = "only described")]
    enum Variant {
        #[schema(default = "hunter2")]
        Password(#[sensitive(log_only)] String),
    }
    without_secret::<Variant>();
}

#[test]
fn a_field_with_no_rule_whose_type_has_one() {
    #[derive(Serialize, Deserialize, Sensitive, JsonSchema, ToSchema)]
    struct Password(#[encrypt(at_rest)] String);
    impl Default for Password {
        fn default() -> Self {
            Self(secret())
        }
    }
    #[derive(Default, Serialize, Sensitive, JsonSchema, ToSchema)]
    #[sensitive(explicit)]
    struct Explicit(#[sensitive] String);
    #[derive(Default, JsonSchema, ToSchema)]
    struct NotSerialized;

    #[derive(Default, JsonSchema, ToSchema)]
    #[serde(default)]
    struct OnType {
        password: Password,
        explicit: Explicit,
        hosts: Vec<String>,
    }
    for schema in without_secret::<OnType>() {
        assert_eq!(schema["properties"]["hosts"]["default"], json!([]));
    }

    #[derive(JsonSchema, ToSchema)]
    #[expect(dead_code, reason = "only described")]
    struct OnFields {
        #[serde(default)]
        #[schema(default = Password::default)]
        password: Password,
        #[schemars(default = "Password::default")]
        stated: Password,
        #[serde(default)]
        other: NotSerialized,
    }
    without_secret::<OnFields>();

    #[derive(Default, ToSchema, JsonSchema)]
    #[schema(default)]
    struct Wrapper(Password);
    without_secret::<Wrapper>();
}

#[test]
fn a_masked_field_whose_type_has_defaults_and_no_rule() {
    #[derive(Serialize, schemars::JsonSchema, utoipa::ToSchema)]
    #[serde(default)]
    struct Login {
        password: String,
        default: bool,
    }
    impl Default for Login {
        fn default() -> Self {
            Self { password: secret(), default: true }
        }
    }
    #[derive(Serialize, Sensitive, JsonSchema, ToSchema)]
    struct Settings {
        #[sensitive(keep_back = 1, reveal = [SUPPORT])]
        logins: Vec<Login>,
    }
    let [request, ..] = without_secret::<Settings>();
    assert_eq!(request["$defs"]["Login"]["properties"]["default"], json!({ "type": "boolean" }));
}
