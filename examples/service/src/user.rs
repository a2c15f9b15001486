//! What requests and responses hold. Serde applies each column type's own rules.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::protected::{Dob, Email, Ssn};

/// A customer.
#[derive(Serialize, Deserialize, Debug, ToSchema, sqlx::FromRow)]
pub struct User {
    #[serde(default)]
    #[schema(read_only)]
    pub id: i64,
    pub plan: String,
    #[sqlx(rename = "email_enc")]
    pub email: Email,
    #[sqlx(rename = "ssn_enc")]
    pub ssn: Option<Ssn>,
    #[sqlx(rename = "dob_enc")]
    pub dob: Dob,
}

/// What is left out stays as it is.
#[derive(Deserialize, ToSchema)]
pub struct Changes {
    pub plan: Option<String>,
    pub email: Option<Email>,
    pub ssn: Option<Ssn>,
    pub dob: Option<Dob>,
}

/// A body and not a query string, so that the address stays out of access logs.
#[derive(Deserialize, ToSchema)]
pub struct Login {
    pub email: Email,
}
