//! One type for the API, the log and the database.

#[path = "../common/mod.rs"]
mod common;

mod audit;
mod contexts;
mod copies;
mod debug;
mod ids;
mod omit;
mod secrets;
mod table;
mod tenants;
