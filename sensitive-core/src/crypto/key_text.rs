//! Reads keys as shells and editors save them.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD_NO_PAD, URL_SAFE_NO_PAD};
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
    let text = decode(bytes);
    let entries = || {
        text.split(['\n', '\r'])
            .flat_map(|line| line.split_once('#').map_or(line, |(keys, _)| keys).split(','))
            .map(|entry| entry.trim_matches(is_wrapping))
            .filter(|entry| !entry.is_empty())
    };
    // Sized once: growing would leave keys behind in freed memory.
    let mut keys = Vec::with_capacity(entries().count());
    for (number, entry) in (1..).zip(entries()) {
        keys.push(from_hex(entry).or_else(|| from_base64(entry)).ok_or_else(|| {
            bad(format!("key {number} of {origin} is not 32 bytes as hex (64 digits) or base64 (43 or 44 characters); {HOW_TO_MAKE}"))
        })?);
    }
    if keys.is_empty() {
        return Err(bad(format!("{origin} holds no key; {HOW_TO_MAKE}")));
    }
    Ok(keys)
}

/// Spaces, quotes, byte-order marks, zero-width spaces and the end-of-file mark of DOS.
fn is_wrapping(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '"' | '\'' | '‘' | '’' | '“' | '”' | '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// Keys are ASCII, so bytes that do not decode can only spoil a comment or fail a key.
fn decode(bytes: &[u8]) -> Zeroizing<String> {
    let mut text = Zeroizing::new(String::with_capacity(bytes.len() * 3));
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, _, ..] => u16::from_be_bytes,
        _ => {
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().first().map(|_| char::REPLACEMENT_CHARACTER));
            }
            return text;
        }
    };
    let (units, odd) = bytes.as_chunks();
    let chars = char::decode_utf16(units.iter().copied().map(unit));
    text.extend(chars.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
    text.extend(odd.iter().copied().map(char::from));
    text
}

fn from_hex(entry: &str) -> Option<KeyBytes> {
    let digits: &[u8; 64] = entry.as_bytes().try_into().ok()?;
    let mut key = KeyBytes::default();
    for (byte, &[high, low]) in key.iter_mut().zip(digits.as_chunks().0) {
        *byte = u8::try_from(char::from(high).to_digit(16)? << 4 | char::from(low).to_digit(16)?)
            .ok()?;
    }
    Some(key)
}

fn from_base64(entry: &str) -> Option<KeyBytes> {
    let entry = entry.strip_suffix('=').unwrap_or(entry);
    let mut key = KeyBytes::default();
    let decoded = [STANDARD_NO_PAD, URL_SAFE_NO_PAD]
        .iter()
        .any(|alphabet| alphabet.decode_slice(entry, key.as_mut_slice()) == Ok(32));
    decoded.then_some(key)
}
