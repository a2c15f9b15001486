//! Where the value after a name ends. In doubt it ends later, so that more is hidden.

use std::ops::Range;

use super::assignment::{Assignment, colour_at_start};

/// The words of an `Authorization` header that the credential follows.
const SCHEMES: [&str; 9] = [
    "apikey",
    "aws4-hmac-sha256",
    "basic",
    "bearer",
    "bot",
    "digest",
    "negotiate",
    "ntlm",
    "token",
];

/// The value without its quotes. `None` if it is empty or null.
pub(crate) fn span(text: &str, assignment: &Assignment<'_>) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    let mut start = assignment.after;
    loop {
        match colour_at_start(&bytes[start..]) {
            Some(length) => start += length,
            None if matches!(bytes.get(start), Some(b' ' | b'\t')) => start += 1,
            None if assignment.is_quoted && matches!(bytes.get(start), Some(b'\r' | b'\n')) => {
                start += 1
            }
            None => break,
        }
    }
    let rest = &bytes[start..];
    // In `password= user=ana` the value is empty.
    if !assignment.is_colon && bytes.get(assignment.after) == Some(&b' ') && starts_assignment(rest)
    {
        return None;
    }
    let span = match Quote::opening(rest) {
        Some(quote) => {
            let inside = start + quote.length();
            inside..inside + quote.content(&bytes[inside..])
        }
        None => start..start + bare_length(rest, assignment),
    };
    let is_null = span.start == start && matches!(&text[span.clone()], "null" | "None");
    (!span.is_empty() && !is_null).then_some(span)
}

/// A quote, and the backslashes that it has from being inside other strings.
#[derive(Clone, Copy)]
struct Quote {
    mark: u8,
    backslashes: usize,
}

impl Quote {
    fn opening(bytes: &[u8]) -> Option<Self> {
        let backslashes = bytes.iter().take(15).take_while(|&&byte| byte == b'\\').count();
        let mark = *bytes.get(backslashes).filter(|mark| matches!(mark, b'"' | b'\''))?;
        Some(Self { mark, backslashes })
    }

    fn length(self) -> usize {
        self.backslashes + 1
    }

    /// The length of what is quoted, which is all of `bytes` if the quote never closes.
    fn content(self, bytes: &[u8]) -> usize {
        let mut marks = memchr::memchr_iter(self.mark, bytes);
        while let Some(at) = marks.next() {
            // SQL and CSV write a quote twice.
            if self.backslashes == 0
                && bytes.get(at + 1) == Some(&self.mark)
                && !is_escaped(bytes, at)
            {
                marks.next();
            } else if backslashes_before(bytes, at) % (2 * self.length()) == self.backslashes {
                return at - self.backslashes;
            }
        }
        bytes.len()
    }
}

fn backslashes_before(bytes: &[u8], at: usize) -> usize {
    bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count()
}

fn is_escaped(bytes: &[u8], at: usize) -> bool {
    backslashes_before(bytes, at) % 2 == 1
}

/// Whether `bytes` starts as `user=ana` does. The padding of `YQ==` is no assignment.
fn starts_assignment(bytes: &[u8]) -> bool {
    let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_-.[]%".contains(byte);
    let length = bytes.iter().take(64).take_while(in_name).count();
    length > 0
        && matches!(bytes[length..], [b'=', next, ..] if next != b'=' && !next.is_ascii_whitespace())
}

fn bare_length(bytes: &[u8], assignment: &Assignment<'_>) -> usize {
    if bytes.starts_with(b"-----BEGIN") {
        let find = |from: usize, needle: &[u8]| {
            memchr::memmem::find(&bytes[from..], needle).map(|at| from + at + needle.len())
        };
        return find(0, b"-----END").and_then(|end| find(end, b"-----")).unwrap_or(bytes.len());
    }
    let mut end = word_length(bytes, assignment.is_quoted);
    let first = &bytes[..end];
    let is_header =
        assignment.is_colon && assignment.name.to_ascii_lowercase().ends_with("authorization");
    let is_scheme = SCHEMES.iter().any(|scheme| scheme.as_bytes().eq_ignore_ascii_case(first))
        || (is_header && first.iter().all(|byte| byte.is_ascii_alphabetic() || *byte == b'-'));
    // `Debug` writes a struct as `Login { .. }`.
    let is_struct =
        first.first().is_some_and(u8::is_ascii_uppercase) && bytes[end..].starts_with(b" {");
    let mut last = 0;
    if end > 0 && (is_scheme || is_struct) && bytes.get(end) == Some(&b' ') {
        last = end + bytes[end..].iter().take_while(|&&byte| byte == b' ').count();
        end = last + word_length(&bytes[last..], assignment.is_quoted);
    }
    // Cookies and the parameters of a scheme are a list of assignments.
    while starts_assignment(&bytes[last..]) {
        let gap = match bytes[end..] {
            [b';' | b',', b' ', ..] => 2,
            [b';' | b',' | b'&', ..] => 1,
            _ => break,
        };
        if !starts_assignment(&bytes[end + gap..]) {
            break;
        }
        last = end + gap;
        end = last + word_length(&bytes[last..], false);
    }
    end.max(grouped_length(bytes))
}

/// The length of a card, phone or account number that is written in groups, or else zero.
fn grouped_length(bytes: &[u8]) -> usize {
    let (mut at, mut end, mut digits) = (0, 0, 0);
    loop {
        let in_group =
            |byte: &&u8| matches!(byte, b'0'..=b'9' | b'A'..=b'Z' | b'+' | b'(' | b')' | b'-');
        let group = &bytes[at..at + bytes[at..].iter().take(10).take_while(in_group).count()];
        let next = bytes.get(at + group.len());
        let count = group.iter().filter(|byte| byte.is_ascii_digit()).count();
        if group.is_empty()
            || group.len() > 9
            || next.is_some_and(u8::is_ascii_alphanumeric)
            || (count == 0 && group.len() != 4)
        {
            break;
        }
        at += group.len();
        if count > 0 {
            (end, digits) = (at, digits + count);
        }
        if next != Some(&b' ') || at > 48 {
            break;
        }
        at += 1;
    }
    if digits >= 8 { end } else { 0 }
}

/// A value runs to white space, or to punctuation that plainly belongs to the text around it.
/// Brackets that it opens hold it together.
fn word_length(bytes: &[u8], is_json: bool) -> usize {
    let ends_text = |at: usize| {
        let closers = bytes[at..].iter().take(16).take_while(|byte| b")]}\"'\\,;.".contains(byte));
        let after = &bytes[at + closers.count()..];
        after.first().is_none_or(u8::is_ascii_whitespace)
            || (after.len() + 1 < bytes.len() - at
                && bytes[at..bytes.len() - after.len()].ends_with(b",\""))
    };
    let (mut at, mut depth) = (0, 0_usize);
    while let Some(&byte) = bytes.get(at) {
        let may_open = depth > 0
            || (at > 0 && matches!(bytes[at - 1], b'=' | b':') && !ends_text(at))
            || bytes[..at] == *b"b";
        match (byte, Quote::opening(&bytes[at..])) {
            (_, Some(quote)) if may_open => {
                at += quote.length();
                at = bytes.len().min(at + quote.content(&bytes[at..]) + quote.length());
                continue;
            }
            (b'(' | b'[' | b'{', _) => depth += 1,
            (b')' | b']' | b'}', _) if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            (b' ' | b'\t' | b'\r' | b'\n' | 0x1b, _) => break,
            (b',' | b']' | b'}', _) if is_json => break,
            (b',' | b';' | b'&', _) if starts_assignment(&bytes[at + 1..]) => break,
            (b',' | b';' | b')' | b']' | b'}', _) | (_, Some(_)) if ends_text(at) => break,
            _ => {}
        }
        at += 1;
    }
    at
}
