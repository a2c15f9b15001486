//! The public name of a key.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Serialize, Serializer};

use super::{Key, cell, token};

/// Names a key without revealing it. Every token begins with the id of the key that wrote it.
///
/// It prints and serializes as eight hex digits.
///
/// ```
/// use sensitive_core::{Key, KeyId, Keyring};
///
/// let key = Key::generate();
/// let token = Keyring::new(key.clone()).field("pin").encrypt(&1234)?;
/// assert_eq!(KeyId::of(&token), Some(key.id()));
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KeyId(pub(super) [u8; 4]);

impl KeyId {
    /// The id in a token or an indexed cell, or `None` for any other text. It needs no key, and so
    /// cannot tell whether the token is whole: its first 48 characters are enough.
    #[must_use]
    pub fn of(text: &str) -> Option<Self> {
        let (_, text) = cell::split(text);
        let encoded = text.strip_prefix(token::PREFIX).filter(|_| token::has_token_shape(text))?;
        // Base64 decodes in groups of four characters, and the id ends in the second.
        let mut head = [0; 6];
        URL_SAFE_NO_PAD.decode_slice(encoded.get(..8)?, &mut head).ok()?;
        head.first_chunk().copied().map(Self)
    }
}

impl Key {
    /// The id that this key's tokens carry.
    ///
    /// ```
    /// let key: sensitive_core::Key = "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f".parse()?;
    /// assert_eq!(key.id().to_string(), "911878b9");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[must_use]
    pub fn id(&self) -> KeyId {
        KeyId(*self.derive("key id"))
    }
}

impl fmt::Display for KeyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:08x}", u32::from_be_bytes(self.0)))
    }
}

impl fmt::Debug for KeyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "KeyId({self})")
    }
}

impl Serialize for KeyId {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}
