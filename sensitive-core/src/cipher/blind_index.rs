//! Searching a column whose tokens are randomized.

use std::borrow::Cow;

use super::normalize::{Options, PHARYNGEAL, Unicode};
use crate::context::keys;
use crate::crypto::blind_index::{self, Digest, MAX_BYTES};
use crate::crypto::token::Place;
use crate::crypto::{KeyList, Keyring, cell, installed};
use crate::error::{Error, ErrorKind, FieldName};

/// A keyed digest of a text, kept in a column of its own so that a query can find the row.
///
/// A column type with [`index`](crate::Indexed) needs no second column, and is the usual choice.
/// This serves for a second index of a value, a shortened one, or a field of a document.
///
/// Define it once, as a constant, so that writes and queries cannot normalize differently. It uses
/// the keys and binding in force. Whoever reads the column learns which rows have equal indexes.
///
/// ```
/// use sensitive_core::{BlindIndex, Key, Keyring};
///
/// const EMAIL: BlindIndex = BlindIndex::new("user.email").ignore_case();
///
/// Keyring::new(Key::generate()).install();
/// let column = EMAIL.of("Maria@Example.com")?;
/// assert!(EMAIL.lookup("maria@example.com ")?.contains(&column));
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct BlindIndex {
    label: &'static str,
    options: Options,
    uses_index_key: bool,
    bytes: usize,
}

impl BlindIndex {
    /// An index of the exact text. Give each index a label of its own, so that equal texts in two
    /// columns cannot be matched up.
    ///
    /// ```
    /// const PASSPORT: sensitive_core::BlindIndex = sensitive_core::BlindIndex::new("user.passport");
    /// ```
    pub const fn new(label: &'static str) -> Self {
        let options = Options { ignore_case: false, digits: false, last: None };
        Self { label, options, uses_index_key: false, bytes: MAX_BYTES }
    }

    /// Trims white space, composes accents (NFC) and turns the text to lower case.
    ///
    /// ```
    /// # use sensitive_core::{BlindIndex, Key, Keyring};
    /// # Keyring::new(Key::generate()).install();
    /// const NAME: BlindIndex = BlindIndex::new("user.name").ignore_case();
    /// assert_eq!(NAME.of(" JOSE\u{301}")?, NAME.of("josé")?);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub const fn ignore_case(self) -> Self {
        Self { options: Options { ignore_case: true, ..self.options }, ..self }
    }

    /// Keeps only the digits, and reads those of any script as 0 to 9.
    ///
    /// ```
    /// # use sensitive_core::{BlindIndex, Key, Keyring};
    /// # Keyring::new(Key::generate()).install();
    /// const PHONE: BlindIndex = BlindIndex::new("user.phone").digits();
    /// assert_eq!(PHONE.of("(415) 555-0123")?, PHONE.of("４１５5550123")?);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub const fn digits(self) -> Self {
        Self { options: Options { digits: true, ..self.options }, ..self }
    }

    /// Keeps only the last `count` characters of what the other options leave. It must be at least 1.
    ///
    /// ```
    /// # use sensitive_core::{BlindIndex, Key, Keyring};
    /// # Keyring::new(Key::generate()).install();
    /// const LAST_FOUR: BlindIndex = BlindIndex::new("user.ssn.last4").digits().last(4);
    /// assert_eq!(LAST_FOUR.of("078-05-1120")?, LAST_FOUR.of("1120")?);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub const fn last(self, count: usize) -> Self {
        Self { options: Options { last: Some(count), ..self.options }, ..self }
    }

    /// Shortens the digest from 32 bytes to `count`, which must be at least 1. Rows with different
    /// texts then collide on purpose, so compare the decrypted values of those that a query finds.
    ///
    /// ```
    /// # use sensitive_core::{BlindIndex, Key, Keyring};
    /// # Keyring::new(Key::generate()).install();
    /// const EMAIL: BlindIndex = BlindIndex::new("user.email").bytes(3);
    /// assert_eq!(EMAIL.of("maria@example.com")?.len(), "bi1_".len() + 4);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub const fn bytes(self, count: usize) -> Self {
        Self { bytes: count, ..self }
    }

    /// Uses the [index key](crate::Keyring::with_index_key) in place of the data keys, so that the
    /// index stays the same through a rotation.
    ///
    /// ```
    /// # use sensitive_core::{BlindIndex, Key, Keyring};
    /// const EMAIL: BlindIndex = BlindIndex::new("user.email").with_index_key();
    ///
    /// let index_key = Key::generate();
    /// Keyring::new(Key::generate()).with_index_key(index_key.clone()).install();
    /// let before = EMAIL.of("maria@example.com")?;
    /// Keyring::new(Key::generate()).with_index_key(index_key).install();
    /// assert_eq!(EMAIL.of("maria@example.com")?, before);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub const fn with_index_key(self) -> Self {
        Self { uses_index_key: true, ..self }
    }

    /// The value to write to the index column, under the first key.
    ///
    /// ```
    /// # use sensitive_core::{BlindIndex, Key, Keyring};
    /// # Keyring::new(Key::generate()).install();
    /// assert!(BlindIndex::new("user.email").of("maria@example.com")?.starts_with("bi1_"));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no key, or `last` or `bytes` is out of range.
    pub fn of(&self, text: &str) -> Result<String, Error> {
        let digest = self.first_digest(&self.options.apply(text, Unicode::Since17))?;
        Ok(blind_index::encode(&digest, self.bytes))
    }

    /// The values to search the index column for: one under each key, first key first, so that a
    /// row is found all through a rotation. Under `digits`, a text that is not empty and has no
    /// digit finds nothing.
    ///
    /// ```
    /// # use sensitive_core::{BlindIndex, Key, Keyring};
    /// Keyring::new(Key::generate()).with_old_key(Key::generate()).install();
    /// assert_eq!(BlindIndex::new("user.email").lookup("maria@example.com")?.len(), 2);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`of`](Self::of).
    pub fn lookup(&self, text: &str) -> Result<Vec<String>, Error> {
        let spelled = |unicode| self.options.apply(text, unicode);
        let mut digests = match self.options.digits {
            true => self.all_digests(&self.left_or_exact(text))?,
            false => self.all_digests(&spelled(Unicode::Since17))?,
        };
        // An earlier release wrote whichever its compiler gave.
        if text.contains(PHARYNGEAL) && spelled(Unicode::Before17) != spelled(Unicode::Since17) {
            digests.extend(self.all_digests(&spelled(Unicode::Before17))?);
        }
        Ok(digests.iter().map(|digest| blind_index::encode(digest, self.bytes)).collect())
    }

    /// The index that a cell begins with.
    pub(crate) fn of_cell(&self, text: &str) -> Result<String, Error> {
        Ok(cell::index(&self.first_digest(&self.left_or_exact(text))?))
    }

    pub(crate) fn lookup_cell(&self, text: &str) -> Result<Vec<String>, Error> {
        Ok(self.all_digests(&self.left_or_exact(text))?.iter().map(cell::index).collect())
    }

    /// What the options leave of a text, or the text itself if that is nothing, so that junk does
    /// not match a blank.
    fn left_or_exact<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let left = self.options.apply(text, Unicode::Since17);
        if left.is_empty() { text.into() } else { left }
    }

    fn first_digest(&self, text: &str) -> Result<Digest, Error> {
        self.checked(|| {
            keys::with_keys(|keyring, binding| {
                let place = Place { label: self.label, binding };
                blind_index::digest(self.keys_in(keyring)?.first, place, text)
            })
        })
    }

    fn all_digests(&self, text: &str) -> Result<Vec<Digest>, Error> {
        self.checked(|| {
            keys::for_each_binding(|keyring, binding| {
                let place = Place { label: self.label, binding };
                let keys = self.keys_in(keyring)?.all();
                keys.map(|key| blind_index::digest(key, place, text)).collect()
            })
        })
    }

    fn keys_in<'a>(&self, keyring: &'a Keyring) -> Result<KeyList<'a>, Error> {
        if self.uses_index_key { installed::index_keys(keyring) } else { Ok(keyring.data_keys()) }
    }

    fn checked<R>(&self, work: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
        let done = self.check().and_then(|()| work());
        done.map_err(|error| error.at(FieldName { name: self.label, owner: None }))
    }

    fn check(&self) -> Result<(), Error> {
        if !(1..=MAX_BYTES).contains(&self.bytes) {
            return Err(Error::new(ErrorKind::BadRule, "`bytes` must be from 1 to 32"));
        }
        if self.options.last == Some(0) {
            return Err(Error::new(ErrorKind::BadRule, "`last` must be at least 1"));
        }
        keys::check_scope()
    }
}
