#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod encryption;
mod logging;
mod shared;
mod typed;

#[cfg(feature = "redis")]
pub use encryption::RedisStore;
#[cfg(fuzzing)]
pub use encryption::fuzz_envelope;
pub use encryption::{
    ENVELOPE_HEADER, Encryption, EncryptionBuilder, EncryptionLayer, KeySet, MemoryStore, Protect,
    RECEIPT_HEADER, ReplayStore, Seen, ServerKey, Verified,
};
pub use logging::{Log, LogBuilder, LogLayer};
pub use shared::config_error::ConfigError;
pub use shared::problem::{Problem, ProblemKind};
pub use typed::{ContextLayer, SensitiveJson, SensitivePath, SensitiveQuery, WithContext};
