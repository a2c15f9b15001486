//! Reads keys as shells and editors save them. Each buffer is sized once and wiped, as one that
//! grew would leave keys behind in freed memory.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD_NO_PAD, URL_SAFE_NO_PAD};
use zeroize::Zeroizing;

/// The text of a file or variable.
pub struct Decoded {
    /// The text, in which what did not decode is replaced.
    pub text: Zeroizing<String>,
    /// Whether all of it decoded.
    pub is_whole: bool,
}

/// Decodes UTF-8 or UTF-16.
pub fn decode(saved: &[u8]) -> Decoded {
    let (mut text, mut is_whole) = (Zeroizing::new(String::with_capacity(saved.len() * 3)), true);
    let mut replace = || {
        is_whole = false;
        char::REPLACEMENT_CHARACTER
    };
    // Key text starts with an ASCII character, so a zero byte gives away UTF-16 that has no mark.
    let unit: fn([u8; 2]) -> u16 = match saved {
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, _, ..] => u16::from_be_bytes,
        _ => {
            for chunk in saved.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().first().map(|_| replace()));
            }
            return Decoded { text, is_whole };
        }
    };
    let (units, odd) = saved.as_chunks();
    let chars = char::decode_utf16(units.iter().copied().map(unit));
    text.extend(chars.map(|c| c.unwrap_or_else(|_| replace())));
    text.extend(odd.iter().copied().map(char::from));
    Decoded { text, is_whole: is_whole && odd.is_empty() }
}

/// Spaces, byte-order marks, zero-width spaces and the end-of-file mark of DOS.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// The entries on each line, split at `separators`, without `#` comments, quotes and blanks.
pub fn entries<'a>(text: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    let is_wrapping = |c| is_blank(c) || matches!(c, '"' | '\'' | '‘' | '’' | '“' | '”');
    text.split(['\n', '\r'])
        .flat_map(move |line| line.split_once('#').map_or(line, |(keys, _)| keys).split(separators))
        .map(move |entry| entry.trim_matches(is_wrapping))
        .filter(|entry| !entry.is_empty())
}

/// Decodes hex digits in either case.
pub fn hex(digits: &str) -> Option<Zeroizing<Vec<u8>>> {
    let (pairs, []) = digits.as_bytes().as_chunks() else { return None };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let mut bytes = Zeroizing::new(Vec::with_capacity(pairs.len()));
    for &[high, low] in pairs {
        bytes.push(u8::try_from(digit(high)? << 4 | digit(low)?).ok()?);
    }
    Some(bytes)
}

/// Decodes unpadded base64 in either alphabet.
pub fn base64(digits: &str) -> Option<Zeroizing<Vec<u8>>> {
    let alphabet = if digits.contains(['-', '_']) { URL_SAFE_NO_PAD } else { STANDARD_NO_PAD };
    let mut bytes = Zeroizing::new(vec![0; digits.len()]);
    let length = alphabet.decode_slice(digits, &mut bytes).ok()?;
    bytes.truncate(length);
    Some(bytes)
}
