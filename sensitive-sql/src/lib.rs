#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![deny(missing_docs)]
// Each database uses only some of what the three share.
#![cfg_attr(
    not(all(feature = "postgres", feature = "mysql", feature = "sqlite")),
    allow(dead_code)
)]

mod cell;
mod db;
mod error;
mod filter;
mod job;
mod name;
mod plan;
mod request;
mod status;
mod table;
mod value;

pub use db::Database;
pub use error::{Error, ErrorKind};
pub use filter::Filter;
pub use status::{BadRow, Problem, Status};
pub use table::Table;

/// The SQL that makes PostgreSQL's type `encrypted`, which refuses plaintext and comparisons.
///
/// Run it once, as a migration. It is the file `encrypted.sql` of this crate.
///
/// ```
/// assert!(sensitive_sql::POSTGRES_DOMAIN.contains("create domain encrypted"));
/// ```
pub const POSTGRES_DOMAIN: &str = include_str!("../encrypted.sql");
