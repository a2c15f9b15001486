//! What holds on every database. Each test runs on all that `crate::databases` gives.

mod backfill;
mod check;
mod db;
mod keys_and_names;
mod races;
mod refusals;
mod rotation;
mod types;

pub use db::{Db, Engine};
pub use types::*;
