//! The serde adapters, which the derive and path rules share.

pub(crate) mod debug;
#[cfg(feature = "encrypt")]
pub(crate) mod decrypt;
#[cfg(feature = "encrypt")]
pub(crate) mod encrypt;
pub(crate) mod leaf;
pub(crate) mod lossless;
pub(crate) mod masking;
#[cfg(feature = "obfuscate")]
pub(crate) mod obfuscate;
pub(crate) mod peek;
pub(crate) mod raw;
mod reject;
pub(crate) mod relay;
pub(crate) mod request;
pub(crate) mod rule;
pub(crate) mod walk;
pub(crate) mod watch;
