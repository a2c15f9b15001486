//! The deserializer adapters, which the derive, path rules and formats share.

#[cfg(feature = "encrypt")]
pub(crate) mod decrypt;
pub(crate) mod forward_call;
pub(crate) mod intercept;
#[cfg(feature = "encrypt")]
pub(crate) mod refuse_token;
mod reject_masked;
