//! The deserializer adapters, which the derive, path rules and formats share.

pub(crate) mod ask;
#[cfg(feature = "encrypt")]
pub(crate) mod decrypt;
#[cfg(feature = "encrypt")]
pub(crate) mod findings;
pub(crate) mod forward_call;
pub(crate) mod intercept;
#[cfg(feature = "encrypt")]
pub(crate) mod refuse_token;
mod reject_masked;
