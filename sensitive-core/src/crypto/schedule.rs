//! Everything that is derived from a key, computed once.

use hmac::{Hmac, KeyInit};
use sha2::Sha256;

use super::aead::Cipher;
use super::nonce::NonceKey;
use super::{Key, KeyId};

pub(crate) struct Schedule {
    id: KeyId,
    pub(super) cipher: Cipher,
    pub(super) nonce: NonceKey,
    /// Keyed already; each use works on a clone.
    pub(super) hash: Hmac<Sha256>,
    pub(super) index: Hmac<Sha256>,
}

impl Schedule {
    pub(super) fn new(key: &Key) -> Self {
        let mac = |purpose| {
            Hmac::new_from_slice(key.derive::<32>(purpose).as_slice())
                .expect("HMAC takes any key length")
        };
        Self {
            id: key.id(),
            cipher: Cipher::new(&key.derive("encrypt")),
            nonce: NonceKey::new(&key.derive("nonce")),
            hash: mac("hash"),
            index: mac("blind index"),
        }
    }

    pub(crate) fn key_id(&self) -> KeyId {
        self.id
    }
}
