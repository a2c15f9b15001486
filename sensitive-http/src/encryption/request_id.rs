//! The id that a client gives a request.

use arrayvec::ArrayString;

const SHORTEST: usize = 16;

/// 16 to 64 base64url characters, so it needs no escaping in JSON or in a store's key.
pub(super) struct RequestId(ArrayString<64>);

impl RequestId {
    pub(super) fn new(id: &str) -> Option<Self> {
        let allowed = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'-') | (byte == b'_');
        // Ids are random, so a branch on each byte would often be mispredicted.
        let is_valid = id.bytes().fold(id.len() >= SHORTEST, |so_far, byte| so_far & allowed(byte));
        ArrayString::from(id).ok().filter(|_| is_valid).map(Self)
    }

    pub(super) fn as_str(&self) -> &str {
        &self.0
    }
}
