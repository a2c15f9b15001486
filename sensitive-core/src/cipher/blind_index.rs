//! Searching a column whose tokens are randomized.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::context::keys;
use crate::crypto::Keyring;
use crate::crypto::blind_index::{self, MAX_BYTES};
use crate::crypto::token::Place;
use crate::error::{Error, ErrorKind, FieldName};

/// A keyed digest of a text, kept in a column of its own so that a query can find the row.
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
    ignore_case: bool,
    digits: bool,
    last: Option<usize>,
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
        Self { label, ignore_case: false, digits: false, last: None, bytes: MAX_BYTES }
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
        Self { ignore_case: true, ..self }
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
        Self { digits: true, ..self }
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
        Self { last: Some(count), ..self }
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
        self.keyed(text, |keyring, place, text| {
            blind_index::compute(keyring.first(), place, text, self.bytes)
        })
    }

    /// The values to search the index column for: one under each key, first key first, so that a
    /// row is found all through a rotation.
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
        self.keyed(text, |keyring, place, text| {
            keyring.all().map(|key| blind_index::compute(key, place, text, self.bytes)).collect()
        })
    }

    fn keyed<R>(
        &self,
        text: &str,
        work: impl FnOnce(&Keyring, Place<'_>, &str) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let label = self.label;
        (self.check().and_then(|()| keys::check_scope()))
            .and_then(|()| {
                let text = self.normalize(text);
                keys::with_keys(|keyring, binding| work(keyring, Place { label, binding }, &text))
            })
            .map_err(|error| error.at(FieldName { name: label, owner: None }))
    }

    fn check(&self) -> Result<(), Error> {
        if !(1..=MAX_BYTES).contains(&self.bytes) {
            return Err(Error::new(ErrorKind::BadRule, "`bytes` must be from 1 to 32"));
        }
        if self.last == Some(0) {
            return Err(Error::new(ErrorKind::BadRule, "`last` must be at least 1"));
        }
        Ok(())
    }

    /// The steps have one order, however the options were chained.
    fn normalize<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let mut text = Cow::Borrowed(text);
        if self.ignore_case {
            text = text.trim().nfc().collect::<String>().to_lowercase().into();
        }
        if self.digits {
            text = text.chars().filter_map(ascii_digit).collect();
        }
        let start = self.last.and_then(|count| text.char_indices().nth_back(count - 1));
        start.map_or(text.clone(), |(start, _)| text[start..].to_owned().into())
    }
}

/// The zero of each run of ten decimal digits in Unicode 14. It is part of the stored format, so it
/// does not follow later versions.
#[rustfmt::skip]
const ZEROS: [u32; 66] = [
    0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6,
    0xc66, 0xce6, 0xd66, 0xde6, 0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0,
    0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90, 0x1b50, 0x1bb0, 0x1c40, 0x1c50, 0xa620,
    0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10, 0x104a0, 0x10d30, 0x11066,
    0x110f0, 0x11136, 0x111d0, 0x112f0, 0x11450, 0x114d0, 0x11650, 0x116c0, 0x11730, 0x118e0,
    0x11950, 0x11c50, 0x11d50, 0x11da0, 0x16a60, 0x16ac0, 0x16b50, 0x1d7ce, 0x1d7d8, 0x1d7e2,
    0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e950, 0x1fbf0,
];

fn ascii_digit(c: char) -> Option<char> {
    let run = ZEROS.partition_point(|&zero| zero <= c.into()).checked_sub(1)?;
    char::from_digit(u32::from(c) - ZEROS[run], 10)
}
