//! Keys that stay in force for a task.

#[path = "../common/mod.rs"]
mod common;

mod key_scopes;
