//! A type as one SQL column. The derive's impls for each database library call only [`ColumnType`].

mod compare;
mod errors;
#[cfg(feature = "encrypt")]
mod indexed;
#[cfg(feature = "encrypt")]
mod inspect;
mod json;
mod large_floats;
mod plaintext;
#[doc(hidden)]
mod support;
#[cfg(feature = "encrypt")]
mod token;

use serde::Serialize;
use serde::de::DeserializeOwned;

#[cfg(feature = "encrypt")]
pub use self::indexed::Indexed;
#[cfg(feature = "encrypt")]
pub use self::inspect::{IndexState, Inspected};
#[doc(hidden)]
pub use self::support::*;
#[cfg(feature = "encrypt")]
use crate::crypto::KeyId;
use crate::error::Error;

/// A type that is one SQL column. `#[sensitive(column(...))]` implements it.
///
/// The database libraries call it for you. Call it yourself to use a driver that has no derive, or
/// to write a tool that works on any column. It uses the keys and binding in force.
///
/// ```
/// use sensitive_core::{ColumnType, Deserialize, Key, Keyring, Sensitive, Serialize};
///
/// #[derive(Serialize, Deserialize, Sensitive)]
/// #[sensitive(column)]
/// struct Pin(#[encrypt(at_rest, label = "user.pin")] u16);
///
/// Keyring::new(Key::generate()).install();
/// let cell = Pin(1234).to_cell()?;
/// assert!(cell.starts_with("enc1_"));
/// assert_eq!(Pin::from_cell(&cell)?.0, 1234);
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "to be a column, `{Self}` needs `Serialize`, `Deserialize` and `#[sensitive(column(...))]`",
    note = "import the derives from `sensitive_core`"
)]
pub trait ColumnType: Serialize + DeserializeOwned {
    #[doc(hidden)]
    const FORM: Form;

    /// What the column holds for this value: a token, an indexed cell or the stored view as JSON.
    ///
    /// # Errors
    ///
    /// If a key is missing, or the value would not read back the same.
    fn to_cell(&self) -> Result<String, Error> {
        match Self::FORM {
            Form::Json => json::write(self),
            #[cfg(feature = "encrypt")]
            Form::Token(column) => column.write(self),
        }
    }

    /// The value in a cell. It needs no index key.
    ///
    /// # Errors
    ///
    /// If a token does not open, or the cell does not hold this type.
    fn from_cell(cell: &str) -> Result<Self, Error> {
        match Self::FORM {
            Form::Json => json::read(cell),
            #[cfg(feature = "encrypt")]
            Form::Token(column) => column.read(cell, plaintext::Loss::Allowed),
        }
    }

    /// Reads a cell, and tells which keys it needs and whether it should be written again.
    #[cfg(feature = "encrypt")]
    #[must_use]
    fn inspect(cell: &str) -> Inspected<Self> {
        Inspected::new(cell)
    }

    /// The value in a column that is not encrypted, as PostgreSQL, MariaDB or SQLite prints it.
    ///
    /// A type that asks for text gets the text untouched. Others also read from JSON, `t`, `f`, `1`
    /// and `0`, SQL's timestamps, and PostgreSQL's arrays and `bytea`. A timestamp with no offset
    /// is in UTC, for a type that needs one.
    ///
    /// # Errors
    ///
    /// If the text does not fit the type, fits it in two ways, or holds more than the type keeps,
    /// such as digits beyond a float's or a member that a struct lacks.
    fn from_plain_text(text: &str) -> Result<Self, Error> {
        plaintext::from_text(text, plaintext::Loss::Refused)
    }

    /// Like [`from_plain_text`](Self::from_plain_text), for a column that is known to hold JSON.
    ///
    /// # Errors
    ///
    /// If the JSON does not fit the type, or holds more than the type keeps.
    fn from_plain_json(json: &str) -> Result<Self, Error> {
        plaintext::from_json(json)
    }

    /// Whether two values hold the same data, with no need of `PartialEq`. The order of a list
    /// counts, and that of a map or a `HashSet` does not.
    fn same_value(&self, other: &Self) -> bool {
        compare::same_value(self, other)
    }

    /// The id of the key that [`to_cell`](Self::to_cell) writes under here.
    ///
    /// # Errors
    ///
    /// If there is no key, or the type has an index and there is no index key.
    #[cfg(feature = "encrypt")]
    fn first_key_id() -> Result<KeyId, Error> {
        let is_indexed = matches!(Self::FORM, Form::Token(column) if column.index.is_some());
        token::first_key_id(is_indexed).map_err(errors::named::<Self>)
    }

    /// How many characters the cell has for a value that takes `json_bytes` as JSON, which for
    /// plain text is its length and two quotes. `None` if the column holds JSON.
    #[cfg(feature = "encrypt")]
    #[must_use]
    fn cell_width(json_bytes: usize) -> Option<usize> {
        match Self::FORM {
            Form::Json => None,
            Form::Token(column) => Some(column.width(json_bytes)),
        }
    }
}
