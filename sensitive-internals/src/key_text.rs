//! Reads keys as shells and editors save them. Each buffer is sized once and wiped, as one that
//! grew would leave keys behind in freed memory.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD_NO_PAD, URL_SAFE_NO_PAD};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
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
    // Key text starts with an ASCII character, so a zero byte gives away UTF-16 that has no mark.
    let encoding = match saved {
        [0xff, 0xfe, ..] | [_, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, _, ..] => UTF_16BE,
        _ => UTF_8,
    };
    let mut decoder = encoding.new_decoder_without_bom_handling();
    // The decoder writes only into the room that it is given, and never grows it.
    let room = decoder.max_utf8_buffer_length(saved.len()).unwrap_or(0);
    let mut text = Zeroizing::new(String::with_capacity(room));
    let (_, read, has_replaced) = decoder.decode_to_string(saved, &mut text, true);
    Decoded { text, is_whole: read == saved.len() && !has_replaced }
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
