//! The column types, keys and tables of the tests.

use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize};
use sensitive_sql::{Problem, Status, Table};

use super::Db;

#[derive(Serialize, Deserialize, Sensitive, Debug, PartialEq)]
#[sensitive(column(sqlx), index(ignore_case))]
pub struct Email(#[encrypt(at_rest, label = "user.email")] pub String);

#[derive(Serialize, Deserialize, Sensitive, Debug, PartialEq)]
#[sensitive(column(sqlx))]
pub struct Visits(#[encrypt(at_rest, label = "user.visits")] pub u32);

/// An address that is encrypted in place.
#[derive(Serialize, Deserialize, Sensitive, Debug, PartialEq)]
#[sensitive(column(sqlx), index(ignore_case))]
pub struct OldEmail(#[encrypt(at_rest, accept_plaintext, label = "user.email")] pub String);

#[derive(Serialize, Deserialize, Sensitive, Debug, PartialEq)]
#[sensitive(column(sqlx))]
pub struct Profile {
    pub city: String,
    #[encrypt(at_rest, label = "user.phone")]
    pub phone: String,
}

pub fn email(text: &str) -> Option<Email> {
    Some(Email(text.into()))
}

pub fn key(seed: u8) -> Key {
    Key::from_bytes([seed; 32])
}

/// These data keys, with the tests' usual index key.
pub fn keys(first: u8, old: &[u8]) -> Keyring {
    let keys = Keyring::new(key(first)).with_index_key(key(100));
    old.iter().fold(keys, |keys, old| keys.with_old_key(key(*old)))
}

/// Runs a test on each database, under key 1.
pub async fn on_each(test: impl AsyncFn(Db)) {
    for db in crate::databases().await {
        keys(1, &[]).scope().run(|| test(db)).await;
    }
}

pub fn users() -> Table {
    Table::new("users", "id").column::<Email>("email_enc").column::<Visits>("visits_enc")
}

pub fn users_from_old() -> Table {
    let emails = Table::new("users", "id").column::<Email>("email_enc").from("email");
    emails.column::<Visits>("visits_enc").from("visits")
}

pub fn bad_rows(status: &Status) -> Vec<(&str, &str, Problem)> {
    status.bad_rows().iter().map(|row| (row.id(), row.column(), row.problem())).collect()
}

#[track_caller]
pub fn assert_done(status: &Status) {
    assert!(status.is_done(), "{status}");
}
