//! The serializer adapters, which the derive, path rules and formats share.

#[cfg(feature = "encrypt")]
pub(crate) mod encrypt;
pub(crate) mod find_leaf;
pub(crate) mod fingerprint;
mod frozen_floats;
pub(crate) mod leaf;
pub(crate) mod lossless_json;
pub(crate) mod masking;
pub(crate) mod open_raw_json;
pub(crate) mod print_debug;
pub(crate) mod text_rule;
pub(crate) mod walk;
