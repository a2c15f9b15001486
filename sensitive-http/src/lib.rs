#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod b64;
mod deadline;
mod encryption;
mod error;
mod jwe;
mod keys;
mod logging;
mod message;
mod middleware;
mod problem;
mod replay;
mod routes;
mod scope;
mod typed;

#[cfg(fuzzing)]
pub use encryption::fuzz_envelope;
pub use encryption::{
    ENVELOPE_HEADER, Encryption, EncryptionBuilder, EncryptionLayer, Protect, RECEIPT_HEADER,
    Verified,
};
pub use error::ConfigError;
pub use keys::{KeySet, ServerKey};
pub use logging::{Log, LogBuilder, LogLayer};
pub use problem::{Problem, ProblemKind};
#[cfg(feature = "redis")]
pub use replay::RedisStore;
pub use replay::{MemoryStore, ReplayStore, Seen};
pub use typed::{ContextLayer, SensitiveJson, SensitivePath, SensitiveQuery, WithContext};

#[cfg(doctest)]
#[doc = include_str!("../../docs/http.md")]
struct Manual;
