//! Columns compile, with no warning, where the libraries have neither PostgreSQL nor SQLite turned on.

#![deny(warnings)]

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
