//! AES-256-GCM, in place, from the `aes-gcm` crate or from `ring`.

pub(super) use self::backend::Cipher;

pub(super) type Nonce = [u8; 12];
pub(super) type Tag = [u8; 16];

#[cfg(not(feature = "ring"))]
mod backend {
    use aes_gcm::{AeadInOut, Aes256Gcm, KeyInit};

    use super::{Nonce, Tag};

    pub(in crate::crypto) struct Cipher(Aes256Gcm);

    impl Cipher {
        pub(in crate::crypto) fn new(key: &[u8; 32]) -> Self {
            Self(Aes256Gcm::new(key.into()))
        }

        pub(in crate::crypto) fn seal(
            &self,
            nonce: &Nonce,
            aad: &[u8],
            data: &mut [u8],
        ) -> Option<Tag> {
            self.0.encrypt_inout_detached(nonce.into(), aad, data.into()).ok().map(Into::into)
        }

        pub(in crate::crypto) fn open(
            &self,
            nonce: &Nonce,
            aad: &[u8],
            data: &mut [u8],
            tag: &Tag,
        ) -> bool {
            self.0.decrypt_inout_detached(nonce.into(), aad, data.into(), tag.into()).is_ok()
        }
    }
}

#[cfg(feature = "ring")]
mod backend {
    use ring::aead::{self, AES_256_GCM, Aad, LessSafeKey, UnboundKey};

    use super::{Nonce, Tag};

    pub(in crate::crypto) struct Cipher(LessSafeKey);

    impl Cipher {
        pub(in crate::crypto) fn new(key: &[u8; 32]) -> Self {
            Self(LessSafeKey::new(
                UnboundKey::new(&AES_256_GCM, key).expect("AES-256 takes 32 bytes"),
            ))
        }

        pub(in crate::crypto) fn seal(
            &self,
            nonce: &Nonce,
            aad: &[u8],
            data: &mut [u8],
        ) -> Option<Tag> {
            let nonce = aead::Nonce::assume_unique_for_key(*nonce);
            let tag = self.0.seal_in_place_separate_tag(nonce, Aad::from(aad), data).ok()?;
            tag.as_ref().try_into().ok()
        }

        pub(in crate::crypto) fn open(
            &self,
            nonce: &Nonce,
            aad: &[u8],
            data: &mut [u8],
            tag: &Tag,
        ) -> bool {
            let nonce = aead::Nonce::assume_unique_for_key(*nonce);
            self.0
                .open_in_place_separate_tag(nonce, Aad::from(aad), (*tag).into(), data, 0..)
                .is_ok()
        }
    }
}
