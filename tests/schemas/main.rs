//! What is written fits the schema that is published, by a real JSON Schema validator.

#[path = "../common/mod.rs"]
mod common;

mod attributes;
mod columns;
mod defaults;
mod rules;
mod support;
mod typescript;
mod validation;
