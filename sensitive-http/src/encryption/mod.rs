//! Whole-body encryption. `service` shows the steps in order; docs/http-protocol.md gives the wire
//! format.

mod buffer;
mod cache;
mod envelope;
mod etag;
mod freshness;
mod layer;
mod preflight;
mod protect;
mod receipt;
mod request;
mod request_id;
mod response;
mod response_header;
mod service;
mod settings;

pub use envelope::ENVELOPE_HEADER;
#[cfg(fuzzing)]
pub use envelope::fuzz_envelope;
pub use layer::{EncryptionBuilder, EncryptionLayer};
pub use protect::Protect;
pub use receipt::RECEIPT_HEADER;
pub use request::Verified;
pub use service::Encryption;
