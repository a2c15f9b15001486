//! Mistakes found while setting up.

use std::borrow::Cow;
use std::fmt;

/// A key, a route pattern or a setting that cannot be used. The message names the cause and never
/// holds key material.
///
/// ```
/// use sensitive_http::ServerKey;
///
/// let error = ServerKey::shared_from_text("2026-01", "00ff").unwrap_err();
/// assert!(error.to_string().contains("32 bytes"));
/// ```
#[derive(Debug, Clone)]
pub struct ConfigError(Cow<'static, str>);

impl ConfigError {
    pub(crate) fn new(message: impl Into<Cow<'static, str>>) -> Self {
        Self(message.into())
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ConfigError {}
