//! Unpadded base64url, the only binary encoding on the wire.

use std::sync::LazyLock;

use base64::Engine;

#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
static ENGINE: LazyLock<base64::engine::Simd> =
    LazyLock::new(|| base64::engine::Simd::url_safe(base64::engine::general_purpose::NO_PAD));

#[cfg(not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))))]
static ENGINE: LazyLock<base64::engine::GeneralPurpose> =
    LazyLock::new(|| base64::engine::general_purpose::URL_SAFE_NO_PAD);

pub(crate) fn encode(bytes: impl AsRef<[u8]>) -> String {
    ENGINE.encode(bytes)
}

/// Encodes to the start of `out`, and returns the length.
pub(crate) fn write(bytes: &[u8], out: &mut [u8]) -> Option<usize> {
    ENGINE.encode_slice(bytes, out).ok()
}

pub(crate) fn encoded_len(length: usize) -> Option<usize> {
    base64::encoded_len(length, false)
}

pub(crate) fn decode(text: impl AsRef<[u8]>) -> Option<Vec<u8>> {
    ENGINE.decode(text).ok()
}

/// Decodes exactly `N` bytes.
pub(crate) fn decode_array<const N: usize>(text: impl AsRef<[u8]>) -> Option<[u8; N]> {
    let mut bytes = [0; N];
    (ENGINE.decode_slice(text, &mut bytes).ok()? == N).then_some(bytes)
}
