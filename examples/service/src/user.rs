//! The types, which hold every rule of the service.

use sensitive_core::schema::ToSchema;
use sensitive_core::{BlindIndex, Deserialize, Sensitive, Serialize};

/// Finds a user by address, in any case, although each token of it is different.
pub const EMAIL_INDEX: BlindIndex = BlindIndex::new("user.email").ignore_case();

// Remove `accept_plaintext` from both columns once `rewrite` has encrypted the old rows.

/// An e-mail address.
#[derive(Serialize, Deserialize, Sensitive, ToSchema)]
#[sensitive(debug, strict, column(sqlx))]
pub struct Email(
    #[encrypt(at_rest, accept_plaintext, label = "user.email")]
    #[sensitive(email, log_only)]
    pub String,
);

/// A social security number, of which responses show only the last four digits.
#[derive(Serialize, Deserialize, Sensitive, ToSchema)]
#[sensitive(debug, strict, column(sqlx))]
pub struct Ssn(
    #[encrypt(at_rest, accept_plaintext, label = "user.ssn")]
    #[sensitive(id_number, reject_masked)]
    pub String,
);

/// A customer.
#[derive(Serialize, Deserialize, Sensitive, ToSchema, sqlx::FromRow)]
#[sensitive(debug, strict)]
pub struct User {
    #[serde(default)]
    #[schema(read_only)]
    #[sensitive(public)]
    pub id: i64,
    #[sensitive(public)]
    pub plan: String,
    #[sensitive(nested)]
    pub email: Email,
    #[sensitive(nested)]
    pub ssn: Ssn,
}
