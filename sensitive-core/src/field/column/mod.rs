//! A type as one SQL column. The derive's impls for each database library call only these.
#![allow(missing_docs)]

mod errors;
mod json;
mod large_floats;
#[cfg(feature = "encrypt")]
mod token;

use serde::Serialize;
use serde::de::DeserializeOwned;
pub use serde_json::value::RawValue;

use crate::error::Error;

/// What a column type needs, as one bound, so that a missing derive is one error.
#[diagnostic::on_unimplemented(
    message = "a column is written and read, so `{Self}` needs `Serialize` and `Deserialize`",
    note = "derive both, imported from `sensitive_core`"
)]
pub trait RoundTrips: Serialize + DeserializeOwned {}

#[diagnostic::do_not_recommend]
impl<T: Serialize + DeserializeOwned> RoundTrips for T {}

/// The conversions of one type, as functions, so that the library impls need no bound of their own.
pub struct Column<T> {
    /// The bare token, or the stored view as JSON.
    pub write: fn(&T) -> Result<String, Error>,
    pub read: fn(&str) -> Result<T, Error>,
    /// For a library that carries JSON as a tree.
    pub write_tree: fn(&T) -> Result<serde_json::Value, Error>,
}

#[must_use]
pub const fn json_column<T: RoundTrips>() -> Column<T> {
    Column { write: json::write, read: json::read, write_tree: json::write_tree }
}

#[cfg(feature = "encrypt")]
#[must_use]
pub const fn token_column<T: RoundTrips>() -> Column<T> {
    Column {
        write: token::write,
        read: token::read,
        write_tree: |value| token::write(value).map(Into::into),
    }
}

impl<T> Column<T> {
    /// The content of a JSON column, for a library that writes it through serde.
    pub fn write_raw(&self, value: &T) -> Result<Box<RawValue>, Error> {
        RawValue::from_string((self.write)(value)?).map_err(|error| errors::unreadable::<T>(&error))
    }
}

/// Stands in for `sqlx::postgres` where that feature is off, which a derive cannot ask.
pub mod without_postgres {
    pub struct PgTypeInfo;

    pub trait PgHasArrayType {
        fn array_type_info() -> PgTypeInfo;
        fn array_compatible(_: &PgTypeInfo) -> bool;
    }
}
