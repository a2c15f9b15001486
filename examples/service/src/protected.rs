//! The column types and their table, which hold every rule of the service.

use sensitive_core::{Deserialize, Sensitive, Serialize, schema::ToSchema};
use sensitive_sql::Table;

/// An e-mail address, which finds its user in any case.
#[derive(Serialize, Deserialize, Sensitive, ToSchema)]
#[sensitive(debug, column(sqlx), index(ignore_case))]
#[rustfmt::skip]
pub struct Email(#[encrypt(at_rest, label = "user.email")] #[sensitive(email, log_only)] String);

/// A social security number, of which responses show only the last four digits.
#[derive(Serialize, Deserialize, Sensitive, ToSchema)]
#[sensitive(debug, column(sqlx))]
#[rustfmt::skip]
pub struct Ssn(#[encrypt(at_rest, label = "user.ssn")] #[sensitive(id_number, reject_masked)] String);

/// A date of birth.
#[derive(Serialize, Deserialize, Sensitive, ToSchema)]
#[sensitive(debug, column(sqlx))]
#[schema(value_type = String, format = Date)]
pub struct Dob(#[encrypt(at_rest, label = "user.dob")] chrono::NaiveDate);

pub fn users() -> Table {
    let users = Table::new("users", "id").column::<Email>("email_enc");
    users.column::<Ssn>("ssn_enc").column::<Dob>("dob_enc")
}

/// For the migration only, while the old columns are still written.
pub fn users_from_plaintext() -> Table {
    let users = Table::new("users", "id").column::<Email>("email_enc").from("email");
    users.column::<Ssn>("ssn_enc").from("ssn").column::<Dob>("dob_enc").from("dob")
}
