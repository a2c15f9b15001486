//! Reads a list of field keys, and says which of them is bad.

use sensitive_internals::key_text;
use zeroize::Zeroizing;

use crate::error::{Error, ErrorKind};

pub(super) const MAX_BYTES: usize = 64 * 1024;
pub(super) const HOW_TO_MAKE: &str = "make one with `openssl rand -hex 32` or `Key::generate()`";

type KeyBytes = Zeroizing<[u8; 32]>;

/// At least one key, in the order written. `origin` is what errors call the text.
pub(super) fn parse(bytes: &[u8], origin: &str) -> Result<Vec<KeyBytes>, Error> {
    let bad = |cause: String| Error::new(ErrorKind::BadKey, cause);
    if bytes.len() > MAX_BYTES {
        return Err(bad(format!("{origin} is over the limit of 64 KiB")));
    }
    // Keys are ASCII, so bytes that do not decode can only spoil a comment or fail a key.
    let text = key_text::decode(bytes).text;
    let entries = || key_text::entries(&text, &[',']);
    // Sized once: growing would leave keys behind in freed memory.
    let mut keys = Vec::with_capacity(entries().count());
    for (number, entry) in (1..).zip(entries()) {
        keys.push(key_bytes(entry).ok_or_else(|| {
            bad(format!("key {number} of {origin} is not 32 bytes as hex (64 digits) or base64 (43 or 44 characters); {HOW_TO_MAKE}"))
        })?);
    }
    if keys.is_empty() {
        return Err(bad(format!("{origin} holds no key; {HOW_TO_MAKE}")));
    }
    Ok(keys)
}

fn key_bytes(entry: &str) -> Option<KeyBytes> {
    let unpadded = entry.strip_suffix('=').unwrap_or(entry);
    let bytes = key_text::hex(entry).or_else(|| key_text::base64(unpadded))?;
    let mut key = KeyBytes::default();
    (bytes.len() == key.len()).then(|| {
        key.copy_from_slice(&bytes);
        key
    })
}
