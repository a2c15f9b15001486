//! The keys a server accepts, and their public half.

use std::collections::HashSet;
use std::sync::Arc;

use axum::routing::{MethodRouter, get};
use bytes::Bytes;
use http::header::{CACHE_CONTROL, CONTENT_TYPE};

use super::{ServerKey, jwk, text};
use crate::shared::config_error::ConfigError;

/// The keys a server accepts, of any mix of kinds. Only their algorithms are accepted, so a set with
/// no RSA key refuses RSA. Cheap to clone.
///
/// To rotate, put the new key first and keep the old one until clients have moved on.
///
/// ```
/// use sensitive_http::{KeySet, ServerKey};
///
/// let keys = KeySet::new([ServerKey::generate_ec("2026-07")?, ServerKey::generate_ec("2026-01")?])?;
/// let app: axum::Router = axum::Router::new().route("/.well-known/jwks.json", keys.jwks_route());
/// # Ok::<(), sensitive_http::ConfigError>(())
/// ```
#[derive(Debug, Clone)]
pub struct KeySet(Arc<[ServerKey]>);

impl KeySet {
    /// A set of one or more keys with distinct ids.
    ///
    /// ```
    /// use sensitive_http::{KeySet, ServerKey};
    ///
    /// let key = ServerKey::generate_ec("2026-01")?;
    /// assert!(KeySet::new([key.clone()]).is_ok());
    /// assert!(KeySet::new([key.clone(), key]).is_err());
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn new(keys: impl IntoIterator<Item = ServerKey>) -> Result<Self, ConfigError> {
        let keys: Arc<[ServerKey]> = keys.into_iter().collect();
        if keys.is_empty() {
            return Err(ConfigError::new("a key set needs at least one key"));
        }
        let mut ids = HashSet::new();
        if let Some(repeat) = keys.iter().position(|key| !ids.insert(key.id())) {
            return Err(ConfigError::new(format!(
                "key {} of the set has the id of an earlier key",
                repeat + 1
            )));
        }
        Ok(Self(keys))
    }

    /// Reads a JWK set of private and shared keys, each with a `kid`.
    ///
    /// ```
    /// let jwks = r#"{"keys": [{"kty": "oct", "kid": "a", "k": "WlpaWlpaWlpaWlpaWlpaWlpaWlpaWlpaWlpaWlpaWlo"}]}"#;
    /// assert!(sensitive_http::KeySet::from_jwks(jwks).is_ok());
    /// ```
    pub fn from_jwks(saved: impl AsRef<[u8]>) -> Result<Self, ConfigError> {
        let keys = jwk::read(&text::decode(saved.as_ref())?)?;
        Self::new(
            keys.into_iter()
                .map(|(id, material)| ServerKey::new(id, material))
                .collect::<Result<Vec<_>, _>>()?,
        )
    }

    /// The public keys as a JWK set, in this set's order. Shared keys are left out.
    ///
    /// ```
    /// use sensitive_http::{KeySet, ServerKey};
    ///
    /// let keys = KeySet::new([ServerKey::shared("billing", &[7; 32])?])?;
    /// assert_eq!(keys.public_jwks(), r#"{"keys":[]}"#);
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn public_jwks(&self) -> String {
        let keys: Vec<_> = self.0.iter().filter_map(ServerKey::public_jwk).collect();
        serde_json::json!({ "keys": keys }).to_string()
    }

    /// A `GET` route that serves [`public_jwks`](Self::public_jwks), cacheable for five minutes.
    /// Keep it outside the encrypted routes.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("2026-01")?])?;
    /// let app: axum::Router = axum::Router::new().route("/.well-known/jwks.json", keys.jwks_route());
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn jwks_route<S: Clone + Send + Sync + 'static>(&self) -> MethodRouter<S> {
        let body = Bytes::from(self.public_jwks());
        let headers =
            [(CONTENT_TYPE, "application/jwk-set+json"), (CACHE_CONTROL, "public, max-age=300")];
        get(|| async { (headers, body) })
    }

    pub(crate) fn find(&self, id: &str) -> Option<&ServerKey> {
        self.0.iter().find(|key| key.id() == id)
    }
}
