//! Whole-body encryption. `service` shows the steps in order; docs/reference/http-protocol.md gives the wire
//! format.

mod base64url;
mod buffer;
mod cache;
mod deadline;
mod envelope;
mod etag;
mod freshness;
mod jwe;
mod keys;
mod layer;
mod preflight;
mod protect;
mod range;
mod receipt;
mod replay;
mod request;
mod request_id;
mod resource;
mod response;
mod response_header;
mod service;
mod settings;

pub use envelope::ENVELOPE_HEADER;
#[cfg(fuzzing)]
pub use envelope::fuzz_envelope;
pub use keys::{KeySet, ServerKey};
pub use layer::{EncryptionBuilder, EncryptionLayer};
pub use protect::Protect;
pub use receipt::RECEIPT_HEADER;
#[cfg(feature = "redis")]
pub use replay::RedisStore;
pub use replay::{MemoryStore, ReplayStore, Seen};
pub use request::Verified;
pub use service::Encryption;
