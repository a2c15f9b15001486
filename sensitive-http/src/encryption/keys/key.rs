//! One named key.

use std::fmt;
use std::sync::Arc;

use aws_lc_rs::aead::LessSafeKey;
use aws_lc_rs::rsa::{KeyPair, KeySize};
use zeroize::Zeroizing;

use super::ecdh::{Curve, EcdhKey};
use super::material::Material;
use super::rsa::RsaKey;
use super::{jwk, pem, text};
use crate::encryption::jwe::{ContentKey, Invalid, Jwe};
use crate::shared::config_error::ConfigError;

/// A key that opens request envelopes, with the id (`kid`) that clients name it by. Cheap to clone.
///
/// A shared key serves `dir`, an RSA key `RSA-OAEP-256` and a curve key `ECDH-ES`; no key serves
/// anything else.
///
/// ```
/// let key = sensitive_http::ServerKey::generate_ec("2026-01")?;
/// assert_eq!(format!("{key:?}"), r#"ServerKey { id: "2026-01", algorithm: EcdhEs, .. }"#);
/// # Ok::<(), sensitive_http::ConfigError>(())
/// ```
#[derive(Clone)]
pub struct ServerKey(Arc<Inner>);

struct Inner {
    id: String,
    material: Material,
    etag_key: LessSafeKey,
}

fn library_failed() -> ConfigError {
    ConfigError::new("the cryptography library could not make the key")
}

impl ServerKey {
    pub(super) fn new(id: String, material: Material) -> Result<Self, ConfigError> {
        if !(1..=256).contains(&id.len()) {
            return Err(ConfigError::new("a key id must be 1 to 256 bytes long"));
        }
        let etag_key = material.etag_key().ok_or_else(library_failed)?;
        Ok(Self(Arc::new(Inner { id, material, etag_key })))
    }

    /// A key that clients hold too.
    ///
    /// ```
    /// # let from_your_vault = [7; 32];
    /// let key = sensitive_http::ServerKey::shared("billing", &from_your_vault)?;
    /// assert_eq!(key.id(), "billing");
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn shared(id: impl Into<String>, key: &[u8; 32]) -> Result<Self, ConfigError> {
        Self::new(id.into(), Material::shared(Zeroizing::new(key.to_vec()))?)
    }

    /// A shared key from 32 bytes in hex or base64, as a file or variable holds it: UTF-8 or
    /// UTF-16, with any line ends, quotes and `#` comments.
    ///
    /// ```
    /// let saved = format!("# billing\r\n{}\r\n", "5a".repeat(32));
    /// assert!(sensitive_http::ServerKey::shared_from_text("billing", saved).is_ok());
    /// ```
    pub fn shared_from_text(
        id: impl Into<String>,
        saved: impl AsRef<[u8]>,
    ) -> Result<Self, ConfigError> {
        Self::new(id.into(), Material::shared(text::secret(&text::decode(saved.as_ref())?)?)?)
    }

    /// A private key from PEM (PKCS #8, PKCS #1 or SEC 1): RSA of 2048 to 8192 bits, P-256, P-384,
    /// P-521 or X25519.
    ///
    /// ```
    /// let public = "-----BEGIN PUBLIC KEY-----\n...\n-----END PUBLIC KEY-----";
    /// let error = sensitive_http::ServerKey::from_pem("2026-01", public).unwrap_err();
    /// assert!(error.to_string().contains("a public key or certificate is not enough"));
    /// ```
    pub fn from_pem(id: impl Into<String>, saved: impl AsRef<[u8]>) -> Result<Self, ConfigError> {
        Self::new(id.into(), pem::read(&text::decode(saved.as_ref())?)?)
    }

    /// A private or shared key from a JWK that has a `kid`. One whose `use` or `key_ops` says that
    /// it is for signing is refused.
    ///
    /// ```
    /// let jwk = r#"{"kty": "oct", "kid": "billing", "k": "WlpaWlpaWlpaWlpaWlpaWlpaWlpaWlpaWlpaWlpaWlo"}"#;
    /// assert_eq!(sensitive_http::ServerKey::from_jwk(jwk)?.id(), "billing");
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn from_jwk(saved: impl AsRef<[u8]>) -> Result<Self, ConfigError> {
        let [(id, material)] = <[_; 1]>::try_from(jwk::read(&text::decode(saved.as_ref())?)?)
            .map_err(|_| {
                ConfigError::new("the text is a JWK set; read it with `KeySet::from_jwks`")
            })?;
        Self::new(id, material)
    }

    /// A new P-256 key that lasts as long as the process.
    ///
    /// ```
    /// assert_eq!(sensitive_http::ServerKey::generate_ec("throwaway")?.id(), "throwaway");
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn generate_ec(id: impl Into<String>) -> Result<Self, ConfigError> {
        Self::new(
            id.into(),
            Material::Ecdh(EcdhKey::generate(Curve::P256).ok_or_else(library_failed)?),
        )
    }

    /// A new 2048-bit RSA key that lasts as long as the process.
    ///
    /// ```
    /// assert_eq!(sensitive_http::ServerKey::generate_rsa("throwaway")?.id(), "throwaway");
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn generate_rsa(id: impl Into<String>) -> Result<Self, ConfigError> {
        let key = KeyPair::generate(KeySize::Rsa2048).ok().and_then(RsaKey::new);
        Self::new(id.into(), Material::Rsa(key.ok_or_else(library_failed)?))
    }

    /// The key's `kid`.
    ///
    /// ```
    /// assert_eq!(sensitive_http::ServerKey::generate_ec("2026-01")?.id(), "2026-01");
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn id(&self) -> &str {
        &self.0.id
    }

    pub(crate) fn shared_key(&self) -> Option<&ContentKey> {
        match &self.0.material {
            Material::Shared { key, .. } => Some(key),
            Material::Rsa(_) | Material::Ecdh(_) => None,
        }
    }

    pub(crate) fn etag_key(&self) -> &LessSafeKey {
        &self.0.etag_key
    }

    pub(super) fn public_jwk(&self) -> Option<serde_json::Value> {
        match &self.0.material {
            Material::Shared { .. } => None,
            Material::Rsa(key) => Some(key.public_jwk(self.id())),
            Material::Ecdh(key) => Some(key.public_jwk(self.id())),
        }
    }

    pub(crate) fn open(&self, jwe: &Jwe<'_>) -> Result<Vec<u8>, Invalid> {
        if jwe.header.alg != self.0.material.algorithm() {
            return Err(Invalid("the envelope's alg is not the one its key serves"));
        }
        match &self.0.material {
            Material::Shared { key, .. } => key.open(jwe),
            Material::Rsa(key) => {
                key.unwrap(jwe.encrypted_key).ok_or(Invalid("RSA-OAEP failed"))?.open(jwe)
            }
            Material::Ecdh(key) => key
                .agree(&jwe.header)
                .ok_or(Invalid("the envelope's epk, apu or apv is invalid"))?
                .open(jwe),
        }
    }
}

impl fmt::Debug for ServerKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ServerKey")
            .field("id", &self.id())
            .field("algorithm", &self.0.material.algorithm())
            .finish_non_exhaustive()
    }
}
