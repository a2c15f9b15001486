//! Strings as JSON writes them.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt};

use crate::logs::text::shared_ends;
use crate::mask::REDACTED;

/// A string as written, with its quotes. Most are never read, so none is sliced until it is.
#[derive(Clone, Copy)]
pub(crate) struct Quoted<'a> {
    pub(crate) text: &'a str,
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) has_escapes: bool,
}

impl<'a> Quoted<'a> {
    pub(crate) fn raw(self) -> &'a str {
        &self.text[self.start..self.end]
    }

    /// What is between the quotes, as written.
    #[inline]
    pub(crate) fn inside(self) -> &'a str {
        &self.text[self.start + 1..self.end - 1]
    }

    #[inline]
    pub(crate) fn inside_bytes(self) -> &'a [u8] {
        &self.text.as_bytes()[self.start + 1..self.end - 1]
    }

    /// The text. An unpaired surrogate, which JSON allows and Rust does not, is replaced.
    #[inline]
    pub(crate) fn decode(self) -> Cow<'a, str> {
        if self.has_escapes { self.unescape().into() } else { self.inside().into() }
    }

    fn unescape(self) -> String {
        struct Lossy;

        impl serde::de::Visitor<'_> for Lossy {
            type Value = String;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("a string")
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<String, E> {
                Ok(String::from_utf8_lossy(bytes).into_owned())
            }
        }

        let mut input = serde_json::Deserializer::from_str(self.raw());
        serde::Deserializer::deserialize_bytes(&mut input, Lossy)
            .unwrap_or_else(|_| char::REPLACEMENT_CHARACTER.into())
    }
}

#[inline(always)]
fn is_stop(byte: u8) -> bool {
    // Flipping one bit puts the quote next to the control characters.
    (byte ^ 0x02 < 0x21) | (byte == b'\\')
}

/// A word whose lowest set bit is in the first byte that stops a string, or else zero.
#[inline(always)]
fn stops(bytes: [u8; 8]) -> u64 {
    const ONES: u64 = u64::MAX / 0xff;
    // Subtracting borrows into a byte's top bit if the byte was below the amount, and the lowest such
    // byte is always a true hit.
    let below = |word: u64, amount: u64| word.wrapping_sub(ONES * amount) & !word;
    let word = u64::from_le_bytes(bytes);
    (below(word ^ (ONES * 0x02), 0x21) | below(word ^ (ONES * 0x5c), 1)) & (ONES << 7)
}

/// The index of the first quote, backslash or control character from `at` on, or else the length.
#[inline(always)]
pub(crate) fn string_stop(bytes: &[u8], at: usize) -> usize {
    // Most strings end within two words, sooner than a vector could say where.
    let Some(([low, high, ..], _)) = bytes.get(at..).map(<[u8]>::as_chunks) else {
        return long_string_stop(bytes, at);
    };
    match stops(*low) {
        0 => match stops(*high) {
            0 => long_string_stop(bytes, at + 16),
            found => at + 8 + found.trailing_zeros() as usize / 8,
        },
        found => at + found.trailing_zeros() as usize / 8,
    }
}

#[inline(never)]
fn long_string_stop(bytes: &[u8], at: usize) -> usize {
    let (blocks, rest) = bytes[at..].as_chunks::<16>();
    for (index, block) in blocks.iter().enumerate() {
        // With no early exit, this compiles to vector instructions.
        if block.iter().fold(false, |found, &byte| found | is_stop(byte)) {
            let (words, _) = block.as_chunks();
            let found = u128::from(stops(words[0])) | u128::from(stops(words[1])) << 64;
            return at + index * 16 + found.trailing_zeros() as usize / 8;
        }
    }
    bytes.len() - rest.len() + rest.iter().take_while(|&&byte| !is_stop(byte)).count()
}

pub(crate) enum StringFlaw {
    Unclosed,
    BadEscape,
}

/// From a string's first stop, the index of its closing quote, or of what is wrong with it.
#[cold]
pub(crate) fn rest_of_string(bytes: &[u8], mut at: usize) -> (usize, Option<StringFlaw>) {
    loop {
        at += match &bytes[at..] {
            [b'"', ..] => return (at, None),
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'\\', b'u', code @ ..] => {
                match code.iter().take(4).take_while(|byte| byte.is_ascii_hexdigit()).count() {
                    4 => 6,
                    digits => return (at + 2 + digits, Some(StringFlaw::BadEscape)),
                }
            }
            [b'\\', ..] => return (at + 1, Some(StringFlaw::BadEscape)),
            _ => return (at, Some(StringFlaw::Unclosed)),
        };
        at = string_stop(bytes, at);
    }
}

/// Appends `text` as `serde_json` would write it.
#[inline]
pub(crate) fn push_string(text: &str, out: &mut Vec<u8>) {
    if text == REDACTED {
        out.extend_from_slice(b"\"****\"");
    } else if string_stop(text.as_bytes(), 0) == text.len() {
        out.push(b'"');
        out.extend_from_slice(text.as_bytes());
        out.push(b'"');
    } else {
        serde_json::to_writer(out, text).expect("a string always serializes");
    }
}

/// Appends `new` in place of the string `written`, whose text is `old`. What has not changed keeps
/// its escapes.
pub(crate) fn push_respelled(written: Quoted<'_>, old: &str, new: &str, out: &mut Vec<u8>) {
    // An unpaired surrogate has been replaced, and no longer lines up with its escape.
    if !written.has_escapes || old.contains(char::REPLACEMENT_CHARACTER) {
        return push_string(new, out);
    }
    let (front, back) = shared_ends(old, new);
    let (inside, mut at) = (written.inside(), 0);
    let (mut head, mut tail) = (0, 0);
    // Between two changes nothing lines up, but a writer spells one character in one way.
    let mut spellings = HashMap::new();
    for (offset, c) in old.char_indices() {
        let length = match inside.as_bytes()[at..] {
            [b'\\', b'u', ..] => c.len_utf16() * r"\u0000".len(),
            [b'\\', ..] => 2,
            _ => c.len_utf8(),
        };
        if length != c.len_utf8() && offset >= front {
            spellings.entry(c).or_insert(&inside[at..at + length]);
        }
        at += length;
        head = if offset < front { at } else { head };
        tail = if offset < old.len() - back { at } else { tail };
    }
    out.push(b'"');
    out.extend_from_slice(&inside.as_bytes()[..head]);
    for c in new[front..new.len() - back].chars() {
        match spellings.get(&c) {
            Some(escape) => out.extend_from_slice(escape.as_bytes()),
            None if c.is_ascii() && is_stop(c as u8) => {
                let quoted = serde_json::to_vec(&c).expect("a character always serializes");
                out.extend_from_slice(&quoted[1..quoted.len() - 1]);
            }
            None => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    out.extend_from_slice(&inside.as_bytes()[tail..]);
    out.push(b'"');
}
