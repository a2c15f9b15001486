//! One column of each kind, for all four libraries at once.

use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde_json::Value;

pub const SSN: &str = "078-05-1120";

#[derive(Serialize, Deserialize, Sensitive, Clone, PartialEq)]
#[sensitive(debug, column(sqlx, diesel, sea_orm, rusqlite), index(digits))]
pub struct Ssn(
    #[encrypt(at_rest, label = "person.ssn")]
    #[sensitive(id_number)]
    pub String,
);

#[derive(Serialize, Deserialize, Sensitive, Clone, PartialEq)]
#[sensitive(debug, column(sqlx, diesel, sea_orm, rusqlite))]
pub struct Email(
    #[encrypt(at_rest, deterministic, accept_plaintext, label = "person.email")] pub String,
);

#[derive(Serialize, Deserialize, Sensitive, Clone, PartialEq)]
#[sensitive(debug, column(sqlx, diesel, sea_orm, rusqlite))]
pub struct Salary(#[encrypt(at_rest, accept_plaintext, label = "person.salary")] pub f64);

/// Plain `#[encrypt]`, around a value that is no scalar.
#[derive(Serialize, Deserialize, Sensitive, Clone, PartialEq)]
#[sensitive(debug, column(sqlx, diesel, sea_orm, rusqlite))]
pub struct Visits(#[encrypt(accept_plaintext, label = "person.visits")] pub Vec<(String, u128)>);

#[derive(Serialize, Deserialize, Sensitive, Clone, PartialEq)]
#[sensitive(debug, explicit, column(sqlx, diesel, sea_orm, rusqlite))]
pub struct Profile {
    #[obfuscate(label = "profile.id")]
    pub id: u64,
    #[sensitive(phone)]
    pub phone: String,
    #[encrypt(at_rest, label = "profile.pin")]
    pub pin: u16,
    pub serial: u128,
    pub weight: f32,
    pub extra: Value,
}

#[derive(Clone, Debug, PartialEq, sqlx::FromRow, diesel::Queryable)]
pub struct Person {
    pub id: i64,
    pub ssn: Ssn,
    pub email: Email,
    pub salary: Option<Salary>,
    pub visits: Option<Visits>,
    pub profile: Option<Profile>,
}

pub fn profile() -> Profile {
    let phone = "555-0123".into();
    Profile { id: 23, phone, pin: 4821, serial: 7, weight: 0.1, extra: Value::Null }
}

pub fn maria() -> Person {
    Person {
        id: 1,
        ssn: Ssn(SSN.into()),
        email: Email("maria@example.com".into()),
        salary: Some(Salary(91_250.75)),
        visits: Some(Visits(vec![("Zürich \"HB\"\0".into(), u128::MAX)])),
        profile: Some(profile()),
    }
}
