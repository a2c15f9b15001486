//! The index that a cell carries.

use serde::Serialize;

use super::ColumnType;
use super::errors::named;
use crate::cipher::BlindIndex;
use crate::crypto::token::Mode;
use crate::error::{Error, ErrorKind};
use crate::ser::encrypt;

/// A column type whose cells begin with a blind index. `#[sensitive(column(...), index)]`
/// implements it.
///
/// The index is a cell's first 30 characters, so a query compares `substr(column, 1, 30)` with it.
///
/// ```
/// use sensitive_core::{ColumnType, Deserialize, Indexed, Key, Keyring, Sensitive, Serialize};
///
/// #[derive(Serialize, Deserialize, Sensitive)]
/// #[sensitive(column, index(ignore_case))]
/// struct Email(#[encrypt(at_rest, label = "user.email")] String);
///
/// Keyring::new(Key::generate()).with_index_key(Key::generate()).install();
/// let cell = Email("Maria@Example.com".into()).to_cell()?;
/// assert_eq!(cell[..30], Email("maria@example.com".into()).index()?);
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[diagnostic::on_unimplemented(note = "add `index` to the `#[sensitive(column(...))]` of `{Self}`")]
pub trait Indexed: ColumnType {
    #[doc(hidden)]
    const INDEX: BlindIndex;

    /// The index of this value, under the first index key and the binding in force.
    ///
    /// # Errors
    ///
    /// If there is no index key, or the value is not text, a number or a bool.
    fn index(&self) -> Result<String, Error> {
        first(Self::INDEX, self)
    }

    /// Its index under each index key, first key first, to find a row while that key is replaced.
    ///
    /// # Errors
    ///
    /// As for [`index`](Self::index).
    fn lookup(&self) -> Result<Vec<String>, Error> {
        all(Self::INDEX, self)
    }
}

pub(super) fn first<T: Serialize>(index: BlindIndex, value: &T) -> Result<String, Error> {
    text_of(value).and_then(|text| index.of_cell(&text)).map_err(named::<T>)
}

pub(super) fn all<T: Serialize>(index: BlindIndex, value: &T) -> Result<Vec<String>, Error> {
    text_of(value).and_then(|text| index.lookup_cell(&text)).map_err(named::<T>)
}

/// Lists and structs are refused, since one that holds a set has no one spelling.
fn text_of<T: Serialize>(value: &T) -> Result<String, Error> {
    let (message, _) = encrypt::plaintext(value, Mode::Randomized)?;
    let text = match message.plaintext() {
        json @ [b'"', ..] => serde_json::from_slice(json).ok(),
        [b'[' | b'{', ..] => None,
        json => String::from_utf8(json.to_vec()).ok(),
    };
    text.ok_or_else(|| {
        let cause = "`index` needs a value that is text, a number or a bool; for a part of a larger one, use a `BlindIndex`";
        Error::new(ErrorKind::Unwritable, cause)
    })
}
