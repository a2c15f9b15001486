//! The tests that need no server.

#[path = "../common/mod.rs"]
mod common;

mod bson_values;
mod columns;
mod key_scopes;
mod obvious_code;
mod query_logs;
mod row_warnings;
mod sea_orm_models;
