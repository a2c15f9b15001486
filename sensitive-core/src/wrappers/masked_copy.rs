//! A masked value of the same type.

use std::any::type_name;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::context::last_error;
use crate::context::{Context, scope};
use crate::error::{Error, ErrorKind};
use crate::ser::lossless_json::{self, Maps};

/// A `T` that holds the masked view of `value`, for code that passes data on inside the process.
///
/// The copy goes through serde, so a `#[serde(skip)]` field and an `omit` field get their defaults.
///
/// ```
/// use sensitive_core::{Deserialize, Sensitive, Serialize, masked_copy};
///
/// #[derive(Serialize, Deserialize, Sensitive)]
/// struct Contact {
///     #[sensitive(phone)]
///     phone: String,
/// }
///
/// assert_eq!(masked_copy(&Contact { phone: "555-0123".into() })?.phone, "***-0123");
/// # Ok::<(), sensitive_core::Error>(())
/// ```
///
/// # Errors
///
/// [`WrongType`](ErrorKind::WrongType) where a masked value does not fit its field, as `"****"`
/// does not fit a `u64`, and [`Unwritable`](ErrorKind::Unwritable) for what JSON cannot carry.
pub fn masked_copy<T: Serialize + DeserializeOwned>(value: &T) -> Result<T, Error> {
    let mut json = Vec::new();
    let _restore = scope::enter_printing(&Context::masked());
    lossless_json::write_json(value, Maps::Allow, &mut json)?;
    let _restore = scope::enter_clear();
    serde_json::from_slice(&json).map_err(|error| misfit::<T>(&error.to_string()))
}

fn misfit<T>(message: &str) -> Error {
    if let Some(error) = last_error::recall(message) {
        return error.because("the masked value does not fit the field's type");
    }
    match last_error::missing_field(message) {
        Some(name) => Error::new(
            ErrorKind::WrongType,
            "the masked view leaves it out; make it an `Option` or give it a default",
        )
        .at(crate::error::FieldName { name, owner: None }),
        None => Error::new(
            ErrorKind::WrongType,
            format!("the masked view does not fit `{}`", type_name::<T>()),
        ),
    }
}
