//! The secret inside a server key, whatever form it was read from.

use aws_lc_rs::aead::{AES_256_GCM_SIV, LessSafeKey, UnboundKey};
use aws_lc_rs::hkdf::{HKDF_SHA256, Salt};
use zeroize::Zeroizing;

use super::ecdh::EcdhKey;
use super::rsa::RsaKey;
use crate::encryption::jwe::{Algorithm, ContentKey};
use crate::shared::config_error::ConfigError;

pub(super) enum Material {
    Shared { key: ContentKey, bytes: Zeroizing<Vec<u8>> },
    Rsa(RsaKey),
    Ecdh(EcdhKey),
}

impl Material {
    pub(super) fn shared(bytes: Zeroizing<Vec<u8>>) -> Result<Self, ConfigError> {
        match ContentKey::new(&bytes) {
            Some(key) => Ok(Self::Shared { key, bytes }),
            None => Err(ConfigError::new(format!(
                "a shared key must be 32 bytes, not {}; make one with `openssl rand -hex 32`",
                bytes.len()
            ))),
        }
    }

    /// A key serves one algorithm, so a client cannot choose how it is used.
    pub(super) fn algorithm(&self) -> Algorithm {
        match self {
            Self::Shared { .. } => Algorithm::Direct,
            Self::Rsa(_) => Algorithm::RsaOaep256,
            Self::Ecdh(_) => Algorithm::EcdhEs,
        }
    }

    /// The key that hides entity tags. It is derived, so every instance that has this key agrees on
    /// it.
    pub(super) fn etag_key(&self) -> Option<LessSafeKey> {
        let secret = match self {
            Self::Shared { bytes, .. } => bytes.clone(),
            Self::Rsa(key) => key.secret()?,
            Self::Ecdh(key) => key.secret()?,
        };
        let extracted = Salt::new(HKDF_SHA256, &[]).extract(&secret);
        let expanded = extracted.expand(&[b"sensitive-http v1 etag"], &AES_256_GCM_SIV).ok()?;
        Some(LessSafeKey::new(UnboundKey::from(expanded)))
    }
}
