//! Compact JWE (RFC 7516) with A256GCM content encryption. Key management is in `keys`.

mod compact;
mod header;
pub(crate) mod json;

pub(crate) use compact::{ContentKey, Jwe, compact_len};
pub(crate) use header::{Algorithm, Encryption, Header, Purpose};

/// Why a message did not open. It goes to the server's log, never to the client.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Invalid(pub &'static str);
