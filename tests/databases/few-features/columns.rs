//! Columns compile, with no warning, where the libraries have neither PostgreSQL nor SQLite turned on.

#![deny(warnings)]

use diesel::mariadb::Mariadb;
use diesel::mysql::Mysql;
use diesel::serialize::ToSql;
use diesel::sql_types::Text;
use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug, column(sqlx, diesel))]
pub struct Ssn(#[encrypt(at_rest, label = "user.ssn")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug, column(diesel))]
pub struct Profile {
    #[sensitive(phone)]
    phone: String,
}

/// Diesel has a SQL type of this name.
#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug, column(diesel))]
pub struct Binary(#[encrypt(at_rest, label = "user.scan")] Vec<u8>);

/// A backend that is on gets its impl, and not the stand-in's.
pub fn on_each_backend(value: &Binary) -> (&dyn ToSql<Text, Mariadb>, &dyn ToSql<Text, Mysql>) {
    (value, value)
}
