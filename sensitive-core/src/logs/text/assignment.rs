//! Finds `name=`, `name:` and `"name":` in text.

use std::ops::Range;

/// A name, and where the text after its `=` or `:` starts.
#[derive(Clone, Copy)]
pub(crate) struct Assignment<'a> {
    pub(crate) name: &'a str,
    pub(crate) after: usize,
    pub(crate) is_colon: bool,
    pub(crate) is_quoted: bool,
    /// Whether a backslash comes first, so that the first letter may be an escape's, as in `\n`.
    follows_backslash: bool,
    /// Whether the name is known to be one plain word, with no other spelling.
    is_plain: bool,
}

impl<'a> Assignment<'a> {
    /// The other names that it may be meant as, such as `password` in `db.password`.
    #[inline]
    pub(crate) fn other_spellings(&self) -> Option<impl Iterator<Item = &'a str>> {
        let name = (!self.is_plain).then_some(self.name)?;
        let last_part = name.bytes().rposition(|byte| byte == b'.').map(|dot| &name[dot + 1..]);
        let unescaped = name.get(1..).filter(|_| self.follows_backslash);
        // A script without spaces runs straight into a Latin name.
        let latin = name.bytes().rposition(|byte| !byte.is_ascii()).map(|last| &name[last + 1..]);
        Some([last_part, unescaped, latin].into_iter().flatten())
    }

    /// The value, if it could be a name itself.
    pub(crate) fn short_value(&self, text: &'a str) -> Option<&'a str> {
        let rest = text[self.after..].trim_start_matches([' ', '\\', '"', '\'']);
        rest.split(|c| !is_in_name(c)).next()
    }
}

/// Whether there is a `=` or `:`. Most strings of a log are short and have none, and for them this
/// is quicker than starting a search.
#[inline(never)]
pub(crate) fn has_sign(text: &str) -> bool {
    let is_sign = |&byte: &u8| (byte == b'=') | (byte == b':');
    let is_in = |block: &[u8; 16]| block.iter().fold(false, |found, byte| found | is_sign(byte));
    let bytes = text.as_bytes();
    match bytes.last_chunk() {
        Some(last) => bytes.as_chunks().0.iter().any(is_in) || is_in(last),
        None => bytes.iter().any(is_sign),
    }
}

static IN_PLAIN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
        byte += 1;
    }
    table
};

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.')
}

/// The length of the terminal colour code that `bytes` starts with.
pub(crate) fn colour_at_start(bytes: &[u8]) -> Option<usize> {
    let code = bytes.strip_prefix(b"\x1b[")?;
    let digits = code.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b';')).count();
    (code.get(digits) == Some(&b'm')).then_some(digits + 3)
}

fn strip_colour(text: &str) -> Option<&str> {
    let code = text.strip_suffix('m')?.trim_end_matches(|c| matches!(c, '0'..='9' | ';'));
    code.strip_suffix("\x1b[")
}

pub(crate) struct Assignments<'a> {
    text: &'a str,
    /// No name starts before this, so no byte is read more than a few times.
    at: usize,
}

impl<'a> Assignments<'a> {
    #[inline]
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// Moves past a value, unless it ends in a name itself, as in `secret: password: hunter2`.
    pub(crate) fn skip_value(&mut self, value: Range<usize>) {
        let (text, rest) = self.text.split_at(value.end);
        let next = rest.bytes().find(|byte| !matches!(byte, b' ' | b'"' | b'\''));
        let is_sign = |byte| matches!(byte, Some(b':' | b'='));
        let end = if is_sign(text.bytes().next_back()) || is_sign(next) {
            let named = text[value.start..].trim_end_matches([':', '=', '"', '\'', '\\']);
            value.start + named.trim_end_matches(is_in_name).len()
        } else {
            value.end
        };
        self.at = self.at.max(end);
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Option<Assignment<'a>> {
        let bytes = self.text.as_bytes();
        loop {
            let sign = self.at + memchr::memchr2(b'=', b':', &bytes[self.at..])?;
            let before = self.at..sign;
            self.at = sign + 1;
            if is_time(&bytes[sign.saturating_sub(2)..]) {
                self.at = sign + 6;
                continue;
            }
            let is_colon = match bytes[sign..] {
                // `a::b` and `a://b` assign nothing.
                [b':', b':', ..] | [b':', b'/', b'/', ..] => continue,
                [b':', b'=', ..] | [b'=', b'>', ..] => {
                    self.at += 1;
                    false
                }
                [b':', ..]
                    if self.text[..before.start].ends_with("::")
                        && is_word(&bytes[before.clone()]) =>
                {
                    continue;
                }
                [sign, ..] => sign == b':',
                [] => return None,
            };
            if let Some(assignment) = self.name_in(before, is_colon) {
                return Some(assignment);
            }
        }
    }

    #[inline]
    fn name_in(&self, before: Range<usize>, is_colon: bool) -> Option<Assignment<'a>> {
        let text = &self.text[before];
        let last_other = text.bytes().rposition(|byte| !IN_PLAIN_NAME[usize::from(byte)]);
        let start = last_other.map_or(0, |last| last + 1);
        match text.as_bytes()[..start] {
            [] | [.., b' ' | b',' | b'&' | b'?' | b'(' | b'{'] if start < text.len() => {
                Some(Assignment {
                    name: &text[start..],
                    after: self.at,
                    is_colon,
                    is_quoted: false,
                    follows_backslash: false,
                    is_plain: true,
                })
            }
            _ => self.dressed_name_in(text, is_colon),
        }
    }

    /// A name that may be quoted, coloured, in brackets, dotted or in any script.
    fn dressed_name_in(&self, mut text: &'a str, is_colon: bool) -> Option<Assignment<'a>> {
        while let Some(uncoloured) = strip_colour(text) {
            text = uncoloured;
        }
        text = text.trim_end_matches([' ', '\t']);
        text = text.strip_suffix(']').or_else(|| text.strip_suffix("%5D")).unwrap_or(text);
        let quote = text.chars().next_back().filter(|c| matches!(c, '"' | '\''));
        let mut start = None;
        if let Some(quote) = quote {
            text = text[..text.len() - 1].trim_end_matches('\\');
            start = text.rfind(quote).map(|opening| opening + 1);
        }
        let mut start = start.unwrap_or_else(|| text.trim_end_matches(is_in_name).len());
        match text.as_bytes()[..start] {
            // The end of a colour code or of `%5B` looks like the start of the name.
            [.., 0x1b, b'['] | [.., b'0'..=b'9', b';'] => {
                let code = text.rfind('\x1b').and_then(|at| {
                    colour_at_start(&text.as_bytes()[at..]).map(|length| at + length)
                });
                start = start.max(code.unwrap_or(0));
            }
            [.., b'%'] if text[start..].starts_with("5B") => start += 2,
            _ => {}
        }
        (start < text.len()).then(|| Assignment {
            name: &text[start..],
            after: self.at,
            is_colon,
            is_quoted: quote.is_some(),
            follows_backslash: text[..start].ends_with('\\'),
            is_plain: false,
        })
    }
}

/// The last part of a module's path, as in `app::token: starting`, names no value.
fn is_word(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
}

/// Nearly every line of a log has one.
fn is_time(bytes: &[u8]) -> bool {
    matches!(bytes, [a, b, b':', c, d, b':', e, f, ..] if [a, b, c, d, e, f].into_iter().all(u8::is_ascii_digit))
}
