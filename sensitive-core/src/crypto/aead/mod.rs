//! AES-256-GCM, in place, from the `aes-gcm` crate or from `ring`.

#[cfg(feature = "ring")]
mod ring;
#[cfg(not(feature = "ring"))]
mod rust_crypto;

#[cfg(feature = "ring")]
pub(super) use self::ring::Cipher;
#[cfg(not(feature = "ring"))]
pub(super) use self::rust_crypto::Cipher;

pub(super) type Nonce = [u8; 12];
pub(super) type Tag = [u8; 16];
