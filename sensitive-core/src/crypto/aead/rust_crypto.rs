//! AES-256-GCM from the `aes-gcm` crate.

use aes_gcm::aes::Aes256Enc;
use aes_gcm::aes::cipher::consts::U12;
use aes_gcm::{AeadInOut, AesGcm, KeyInit};

use super::{Nonce, Tag};

pub(crate) struct Cipher(AesGcm<Aes256Enc, U12>);

impl Cipher {
    pub(crate) fn new(key: &[u8; 32]) -> Self {
        Self(AesGcm::new(key.into()))
    }

    pub(crate) fn seal(&self, nonce: &Nonce, aad: &[u8], data: &mut [u8]) -> Option<Tag> {
        self.0.encrypt_inout_detached(nonce.into(), aad, data.into()).ok().map(Into::into)
    }

    pub(crate) fn open(&self, nonce: &Nonce, aad: &[u8], data: &mut [u8], tag: &Tag) -> bool {
        self.0.decrypt_inout_detached(nonce.into(), aad, data.into(), tag.into()).is_ok()
    }
}
