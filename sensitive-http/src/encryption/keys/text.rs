//! Key files and variables as editors and shells save them.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD_NO_PAD, URL_SAFE_NO_PAD};
use zeroize::Zeroizing;

use crate::shared::config_error::ConfigError;

/// Decodes UTF-8 or UTF-16, and drops a byte-order mark and surrounding space.
pub(super) fn decode(saved: &[u8]) -> Result<Zeroizing<String>, ConfigError> {
    let text = match saved {
        // Key text starts with an ASCII character, so a zero byte gives away UTF-16 that has no
        // mark.
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(saved, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(saved, u16::from_be_bytes),
        _ => str::from_utf8(saved).ok().map(|text| Zeroizing::new(text.to_owned())),
    };
    let text = text.ok_or_else(|| {
        ConfigError::new("the key is not UTF-8 or UTF-16 text; convert a DER file to PEM")
    })?;
    match text.trim_matches(is_blank) {
        "" => Err(ConfigError::new("the key text is empty")),
        trimmed => Ok(Zeroizing::new(trimmed.to_owned())),
    }
}

fn utf16(saved: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Zeroizing<String>> {
    let (pairs, []) = saved.as_chunks() else { return None };
    let units = Zeroizing::new(pairs.iter().copied().map(unit).collect::<Vec<_>>());
    String::from_utf16(&units).ok().map(Zeroizing::new)
}

/// Space, and the invisible marks that come with pasted or concatenated text.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// Base64 in either alphabet, padded or not, wrapped or not.
pub(super) fn base64(text: &str) -> Option<Zeroizing<Vec<u8>>> {
    let mut joined = Zeroizing::new(String::with_capacity(text.len()));
    joined.extend(text.chars().filter(|c| !is_blank(*c)));
    let digits = joined.trim_end_matches('=');
    let engine = if digits.contains(['-', '_']) { URL_SAFE_NO_PAD } else { STANDARD_NO_PAD };
    engine.decode(digits).ok().map(Zeroizing::new)
}

fn hex(text: &str) -> Option<Zeroizing<Vec<u8>>> {
    let (pairs, []) = text.as_bytes().as_chunks() else { return None };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let mut bytes = Zeroizing::new(Vec::with_capacity(pairs.len()));
    for &[high, low] in pairs {
        bytes.push(u8::try_from(digit(high)? * 16 + digit(low)?).ok()?);
    }
    Some(bytes)
}

/// The one key in `text`, which may be quoted and have `#` comments.
pub(super) fn secret(text: &str) -> Result<Zeroizing<Vec<u8>>, ConfigError> {
    let mut lines = text
        .split(['\n', '\r'])
        .map(|line| line.split_once('#').map_or(line, |(before, _)| before))
        .map(|line| {
            line.trim_matches(|c| is_blank(c) || matches!(c, '"' | '\'' | '“' | '”' | '‘' | '’'))
        })
        .filter(|line| !line.is_empty());
    match (lines.next(), lines.next()) {
        (Some(line), None) => hex(line).or_else(|| base64(line)).ok_or_else(|| {
            ConfigError::new("a shared key must be 32 bytes in hex or base64; make one with `openssl rand -hex 32`")
        }),
        (None, _) => Err(ConfigError::new("the shared key text is empty but for comments")),
        (Some(_), Some(_)) => Err(ConfigError::new("the shared key text has several lines; it must hold one key")),
    }
}
