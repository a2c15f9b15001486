//! Each library's schema as one JSON document, and the validator.

use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

pub fn for_writing<T: schemars::JsonSchema>() -> Value {
    SchemaSettings::default()
        .for_serialize()
        .into_generator()
        .into_root_schema_for::<T>()
        .to_value()
}

pub fn for_reading<T: schemars::JsonSchema>() -> Value {
    schemars::schema_for!(T).to_value()
}

pub fn openapi<T: utoipa::ToSchema>() -> Value {
    let mut named = Vec::new();
    T::schemas(&mut named);
    let mut document = json!(T::schema());
    for (name, schema) in named {
        document["components"]["schemas"][name] = json!(schema);
    }
    document
}

pub fn both<T: schemars::JsonSchema + utoipa::ToSchema>() -> [Value; 2] {
    [for_writing::<T>(), openapi::<T>()]
}

pub fn fits(schema: &Value, value: &Value) -> bool {
    let (mut compiled, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.enable_format_assertions();
    compiler.add_resource("urn:schema", schema.clone()).unwrap();
    let index = compiler.compile("urn:schema", &mut compiled).unwrap();
    compiled.validate(value, index).is_ok()
}

#[track_caller]
pub fn assert_fits(schema: &Value, value: &Value) {
    assert!(fits(schema, value), "{value} does not fit {schema}");
}

#[track_caller]
pub fn assert_misfits(schema: &Value, value: &Value) {
    assert!(!fits(schema, value), "{value} fits {schema}");
}
