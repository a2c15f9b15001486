//! One secret key.

use std::fmt;
use std::str::FromStr;

use hkdf::Hkdf;
use sha2::Sha256;
use zeroize::Zeroizing;

use super::{key_text, random};
use crate::error::{Error, ErrorKind};

/// 32 secret bytes, wiped from memory when dropped.
///
/// It parses from 64 hex digits or from base64. Its `Debug` shows nothing of it.
///
/// ```
/// use sensitive_core::Key;
///
/// let key: Key = "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f".parse()?;
/// assert_eq!(format!("{key:?}"), "Key(****)");
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone)]
// Boxed, so that moving a key leaves no copy of it on the stack.
pub struct Key(Box<Zeroizing<[u8; 32]>>);

impl Key {
    /// A new key from the operating system's random source.
    ///
    /// ```
    /// use sensitive_core::Key;
    ///
    /// assert_ne!(Key::generate().expose_hex(), Key::generate().expose_hex());
    /// ```
    ///
    /// # Panics
    ///
    /// If the operating system has no random source, since no key would be safe.
    #[must_use]
    pub fn generate() -> Self {
        let mut key = Self::from_bytes([0; 32]);
        random::fill_from_system(key.0.as_mut_slice()).expect("a key needs random bytes");
        key
    }

    /// A key from bytes that are already random, such as a key service's. Never use a password.
    ///
    /// ```
    /// assert!(sensitive_core::Key::from_bytes([0xab; 32]).expose_hex().starts_with("abab"));
    /// ```
    #[must_use]
    pub fn from_bytes(bytes: [u8; 32]) -> Self {
        Self(Box::new(Zeroizing::new(bytes)))
    }

    /// The key as hex, to put in a secret store. The text is not wiped when dropped.
    ///
    /// ```
    /// use sensitive_core::Key;
    ///
    /// let text = Key::generate().expose_hex();
    /// assert_eq!(text.parse::<Key>()?.expose_hex(), text);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[must_use]
    pub fn expose_hex(&self) -> String {
        let nibbles = self.0.iter().flat_map(|byte| [byte >> 4, byte & 15]);
        let mut text = String::with_capacity(64);
        text.extend(nibbles.filter_map(|nibble| char::from_digit(nibble.into(), 16)));
        text
    }

    /// The subkey for one purpose: `derive(info, n)` of the token format.
    pub(super) fn derive<const N: usize>(&self, purpose: &str) -> Zeroizing<[u8; N]> {
        let mut subkey = Zeroizing::new([0; N]);
        Hkdf::<Sha256>::new(None, self.0.as_slice())
            .expand_multi_info(&[b"sensitive v1 ", purpose.as_bytes()], subkey.as_mut_slice())
            .expect("subkeys are far below HKDF's output limit");
        subkey
    }
}

impl FromStr for Key {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        only_key(text.as_bytes(), "the key text")
    }
}

pub(super) fn only_key(text: &[u8], origin: &str) -> Result<Key, Error> {
    match key_text::parse(text, origin)?.as_slice() {
        [bytes] => Ok(Key::from_bytes(**bytes)),
        _ => Err(Error::new(
            ErrorKind::BadKey,
            format!("{origin} holds several keys where one is expected"),
        )),
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Key(****)")
    }
}
