//! The id that a client gives a request.

use std::ops::RangeInclusive;

const LENGTHS: RangeInclusive<usize> = 16..=64;

/// Only base64url characters, so it needs no escaping in a store's key.
pub(super) struct RequestId(String);

impl RequestId {
    pub(super) fn new(id: String) -> Option<Self> {
        let allowed = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
        (LENGTHS.contains(&id.len()) && id.bytes().all(allowed)).then_some(Self(id))
    }

    pub(super) fn as_str(&self) -> &str {
        &self.0
    }
}
