//! What one cell needs, and how it is brought up to date.

use std::fmt;

use super::errors::named;
use super::plaintext::Loss;
use super::support::Form;
use super::token::{TokenColumn, unpadded};
use super::{ColumnType, indexed, json};
use crate::context::keys;
use crate::crypto::token::{Message, Mode, Place};
use crate::crypto::{KeyId, cell};
use crate::de::decrypt;
use crate::de::findings::{self, Findings};
use crate::error::Error;
use crate::ser::encrypt;

/// A cell that [`ColumnType::inspect`] has read. Its `Debug` shows nothing of the value.
///
/// ```
/// use sensitive_core::{ColumnType, Deserialize, Key, Keyring, Sensitive, Serialize};
///
/// #[derive(Serialize, Deserialize, Sensitive)]
/// #[sensitive(column)]
/// struct Pin(#[encrypt(at_rest, label = "user.pin")] u16);
///
/// let old = Key::generate();
/// let cell = Keyring::new(old.clone()).field("user.pin").encrypt(&1234)?;
/// Keyring::new(Key::generate()).with_old_key(old.clone()).install();
///
/// let found = Pin::inspect(&cell);
/// assert_eq!((found.key_ids(), found.is_current()), (&[old.id()][..], false));
/// assert!(Pin::inspect(&found.renewed()?).is_current());
/// # Ok::<(), sensitive_core::Error>(())
/// ```
pub struct Inspected<T> {
    cell: String,
    value: Result<T, Error>,
    findings: Findings,
    index: IndexState,
}

/// Whether a search for a cell's value finds the cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IndexState {
    /// The cell has the index that its type writes, or neither has one. An unreadable cell, whose
    /// index cannot be checked, is also reported so.
    Current,
    /// The type has an index, and the cell has none.
    Missing,
    /// The index is right, but under an old index key or an old binding.
    OldKey,
    /// The index is of another value, or was made with other options or an unknown key. So is an
    /// index that the type no longer has, and a random token in a `deterministic` column.
    Stale,
}

impl<T: ColumnType> Inspected<T> {
    pub(super) fn new(cell: &str) -> Self {
        let (mut value, mut findings) = findings::during(|| match T::FORM {
            Form::Json => json::read(cell),
            Form::Token(column) => column.read(cell, Loss::Refused),
        });
        if value.is_err() {
            findings.key_ids.extend(cell.split('"').map(unpadded).filter_map(KeyId::of));
        }
        findings.key_ids.sort_unstable();
        findings.key_ids.dedup();

        let mut index = IndexState::Current;
        if let Form::Token(column) = T::FORM {
            findings.plaintext = column.is_plaintext(cell);
            value = value.and_then(|value| {
                index = index_state(column, &value, unpadded(cell), &findings)?;
                Ok(value)
            });
        }
        Self { cell: cell.to_owned(), value, findings, index }
    }

    /// The value.
    ///
    /// # Errors
    ///
    /// If the cell cannot be read, if it is plaintext that the type would not keep exactly, or if
    /// the index key that is needed to check it is missing.
    pub fn value(&self) -> Result<&T, &Error> {
        self.value.as_ref()
    }

    /// The keys that the cell's tokens are under, in order and each once, whether they open or not.
    #[must_use]
    pub fn key_ids(&self) -> &[KeyId] {
        &self.findings.key_ids
    }

    /// Whether plaintext stands where a token belongs. It reads only under `accept_plaintext`.
    #[must_use]
    pub fn has_plaintext(&self) -> bool {
        self.findings.plaintext
    }

    /// How the cell's index stands.
    #[must_use]
    pub fn index(&self) -> IndexState {
        self.index
    }

    /// Whether the cell reads, has no plaintext, has the right index and needs no old key
    /// or binding.
    #[must_use]
    pub fn is_current(&self) -> bool {
        self.value.is_ok()
            && !self.findings.plaintext
            && self.findings.old_tokens.is_empty()
            && self.index == IndexState::Current
    }

    /// The cell brought up to date. Tokens are encrypted again where they stand, so that members
    /// which the type does not know are kept.
    ///
    /// # Errors
    ///
    /// As for [`value`](Self::value) and [`ColumnType::to_cell`].
    pub fn renewed(&self) -> Result<String, Error> {
        let value = self.value().map_err(Error::clone)?;
        match T::FORM {
            _ if self.findings.plaintext => value.to_cell(),
            // A search compares the token with the one that the type writes.
            Form::Token(column) if column.deterministic => value.to_cell(),
            Form::Token(column) => {
                let text = unpadded(&self.cell);
                let token = decrypt::open(text, column.label, &[])
                    .and_then(|message| encrypt::seal(message, column.label, Mode::Randomized))
                    .map_err(named::<T>)?;
                match self.index {
                    IndexState::Current => Ok(cell::join(cell::split(text).0, &token)),
                    _ => column.with_index(value, token),
                }
            }
            Form::Json => self.with_tokens_renewed().map_err(named::<T>),
        }
    }

    fn with_tokens_renewed(&self) -> Result<String, Error> {
        self.findings.old_tokens.iter().try_fold(self.cell.clone(), |json, old| {
            let (message, mode) = keys::open_with(|keyring, binding| {
                let place = Place { label: &old.label, binding };
                let (message, key) = Message::open(&old.text, keyring, place)?;
                message.mode(key, place).map(|mode| (message, mode))
            })?;
            Ok(json.replace(&old.text, &encrypt::seal(message, &old.label, mode)?))
        })
    }
}

fn index_state<T: ColumnType>(
    column: TokenColumn,
    value: &T,
    text: &str,
    findings: &Findings,
) -> Result<IndexState, Error> {
    let (found, token) = cell::split(text);
    let state = match (column.index, found) {
        (None, None) => IndexState::Current,
        (None, Some(_)) => IndexState::Stale,
        (Some(_), None) => IndexState::Missing,
        (Some(index), Some(found)) => {
            match indexed::all(index, value)?.iter().position(|wanted| wanted == found) {
                Some(0) => IndexState::Current,
                Some(_) => IndexState::OldKey,
                None => IndexState::Stale,
            }
        }
    };
    let is_under_first_key = !findings.plaintext && findings.old_tokens.is_empty();
    if column.deterministic && is_under_first_key && cell::split(&value.to_cell()?).1 != token {
        return Ok(IndexState::Stale);
    }
    Ok(state)
}

impl<T> fmt::Debug for Inspected<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inspected")
            .field("error", &self.value.as_ref().err())
            .field("key_ids", &self.findings.key_ids)
            .field("has_plaintext", &self.findings.plaintext)
            .field("index", &self.index)
            .finish_non_exhaustive()
    }
}
