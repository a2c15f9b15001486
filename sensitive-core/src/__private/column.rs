//! A type as one SQL column. The derive's impls for each database library call only these.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
pub use serde_json::value::RawValue;

use crate::context::{Context, last_error};
use crate::error::{Error, ErrorKind, FieldName};
use crate::ser::fingerprint::{Fingerprint, check_read_back};
use crate::ser::lossless_json::{self, Maps};
use crate::ser::masking::unserializable;

/// A JSON column's content, for a library that takes no text.
pub type JsonValue = Value;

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
}

impl<T: RoundTrips> Column<T> {
    pub const JSON: Self = Self { write: write_json, read: read_json };
    #[cfg(feature = "encrypt")]
    pub const TOKEN: Self = Self { write: write_token, read: read_token };
}

impl<T> Column<T> {
    /// The content of a JSON column, for a library that writes it through serde.
    pub fn write_raw(&self, value: &T) -> Result<Box<RawValue>, Error> {
        RawValue::from_string((self.write)(value)?).map_err(|error| unreadable::<T>(&error))
    }

    /// The content of a JSON column as a tree, which holds no integer over 64 bits.
    pub fn write_value(&self, value: &T) -> Result<Value, Error> {
        let json = (self.write)(value)?;
        let tree: Value = serde_json::from_str(&json).map_err(|error| unreadable::<T>(&error))?;
        if (self.read)(&tree.to_string()).is_err() {
            let cause = "the value would not come back from this library's JSON, which holds no integer over 64 bits";
            return Err(named::<T>(Error::new(ErrorKind::Unwritable, cause)));
        }
        Ok(tree)
    }
}

/// Names the column's type, unless a field inside it is named already.
fn named<T>(error: Error) -> Error {
    let path = std::any::type_name::<T>();
    error.at(FieldName { name: path.rsplit("::").next().unwrap_or(path), owner: None })
}

/// Serde's own messages quote the value, also in a field with no rule.
fn unreadable<T>(error: &serde_json::Error) -> Error {
    let message = error.to_string();
    named::<T>(last_error::recall(&message).unwrap_or_else(|| {
        match last_error::missing_field(&message) {
            Some(name) => Error::new(ErrorKind::WrongType, "it is missing from the column")
                .at(FieldName { name, owner: None }),
            None if error.is_data() => {
                Error::new(ErrorKind::WrongType, "the column's JSON does not fit this type")
            }
            None => Error::new(ErrorKind::InvalidJson, "the column does not hold JSON"),
        }
    }))
}

fn write_json<T: RoundTrips>(value: &T) -> Result<String, Error> {
    let mut json = Vec::new();
    Context::stored()
        .run(|| lossless_json::write_json(value, Maps::Allow, &mut json))
        .map_err(named::<T>)?;
    let json = String::from_utf8(json).map_err(|_| named::<T>(unserializable("")))?;
    let read_back = read_json::<T>(&json).ok().and_then(|back| Fingerprint::of(&back));
    check_read_back(value, read_back).map_err(named::<T>)?;
    Ok(json)
}

fn read_json<T: RoundTrips>(json: &str) -> Result<T, Error> {
    Context::stored().run(|| serde_json::from_str(json)).map_err(|error| unreadable::<T>(&error))
}

#[cfg(feature = "encrypt")]
fn write_token<T: RoundTrips>(value: &T) -> Result<String, Error> {
    match Context::stored().run(|| serde_json::to_value(value)) {
        Ok(Value::String(token)) => Ok(token),
        Ok(_) => Err(named::<T>(Error::new(
            ErrorKind::Unwritable,
            "a token column cannot hold `None`; put the `Option` around the column's type",
        ))),
        Err(error) => Err(named::<T>(unserializable(&error.to_string()))),
    }
}

#[cfg(feature = "encrypt")]
fn read_token<T: RoundTrips>(text: &str) -> Result<T, Error> {
    crate::context::keys::check_scope().map_err(named::<T>)?;
    let as_text = Context::stored().run(|| T::deserialize(Value::String(text.to_owned())));
    as_text.map_err(|error| unreadable::<T>(&error)).or_else(|error| {
        // What `accept_plaintext` finds where a list or a struct was kept as JSON text.
        if text.starts_with(['[', '{']) { read_json(text).map_err(|_| error) } else { Err(error) }
    })
}
