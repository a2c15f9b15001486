//! A column's errors, which name its type or a field and quote nothing.

use crate::context::last_error;
use crate::error::{Error, ErrorKind, FieldName};

/// Names the column's type, unless a field inside it is named already.
pub fn named<T>(error: Error) -> Error {
    let path = std::any::type_name::<T>();
    error.at(FieldName { name: path.rsplit("::").next().unwrap_or(path), owner: None })
}

/// Serde's own messages quote the value, also in a field with no rule.
pub fn unreadable<T>(error: &serde_json::Error) -> Error {
    let message = error.to_string();
    named::<T>(last_error::recall(&message).unwrap_or_else(|| {
        match last_error::missing_field(&message) {
            Some(name) => Error::new(ErrorKind::WrongType, "it is missing from the column")
                .at(FieldName { name, owner: None }),
            None => Error::new(ErrorKind::WrongType, "the column's content does not fit this type"),
        }
    }))
}
