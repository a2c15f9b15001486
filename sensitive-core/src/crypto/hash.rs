//! The `h1_` pseudonym.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use hmac::Mac;

use super::Keyring;

const PREFIX: &str = "h1_";
const LENGTH: usize = 30;

/// A pseudonym, on the stack.
pub(crate) struct Pseudonym([u8; LENGTH]);

impl Pseudonym {
    pub(crate) fn new(keyring: &Keyring, text: &str) -> Self {
        let key = keyring.first();
        let digest = key.hash.clone().chain_update(text).finalize().into_bytes();
        let mut bytes = [0; 20];
        bytes[..4].copy_from_slice(&key.key_id().0);
        bytes[4..].copy_from_slice(&digest[..16]);

        let mut encoded = [0; LENGTH];
        let (prefix, rest) = encoded.split_at_mut(PREFIX.len());
        prefix.copy_from_slice(PREFIX.as_bytes());
        URL_SAFE_NO_PAD.encode_slice(bytes, rest).expect("20 bytes take 27 characters");
        Self(encoded)
    }

    pub(crate) fn as_str(&self) -> &str {
        str::from_utf8(&self.0).expect("base64 is ASCII")
    }

    pub(crate) fn recognizes(text: &str) -> bool {
        text.len() == LENGTH && text.starts_with(PREFIX)
    }
}
