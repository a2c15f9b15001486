//! Finds e-mail addresses.

use std::ops::Range;

use super::characters::{is_digit, is_word_part};
use super::{Find, Found};

/// No top-level domain is spelled so, and names such as `logo@2x.png` are common.
fn is_file_ending(word: &[u8]) -> bool {
    matches!(
        word,
        b"avif"
            | b"css"
            | b"gif"
            | b"html"
            | b"jar"
            | b"jpeg"
            | b"jpg"
            | b"js"
            | b"json"
            | b"png"
            | b"service"
            | b"slice"
            | b"socket"
            | b"svg"
            | b"tgz"
            | b"txt"
            | b"webp"
    )
}

/// The address round `sign`, which is `@` or `%40`.
pub(super) fn find(text: &str, sign: Range<usize>, examined: &mut usize) -> Option<Find> {
    let name = name(&text[*examined..sign.start]);
    *examined = sign.end;
    if name.is_empty() {
        return None;
    }
    let span = sign.start - name.len()..sign.end + domain_length(&text[sign.end..])?;
    let is_git_remote = name == "git" && text[span.end..].starts_with(':');
    (!is_git_remote).then_some(Find { span, kind: Found::Email { name_length: name.len() } })
}

/// Whether `c` is of a script that puts no space between its words and a foreign one.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{2e80}'..='\u{d7ff}' | '\u{f900}'..='\u{faff}' | '\u{ff66}'..='\u{ffdc}' | '\u{20000}'..)
}

/// The name at the end of `before`. In a sentence with no spaces, it starts where the script changes.
fn name(before: &str) -> &str {
    let (bytes, mut start, mut script) = (before.as_bytes(), before.len(), None);
    while let [.., last] = bytes[..start] {
        start -= match last {
            _ if last.is_ascii_alphanumeric() && !*script.get_or_insert(false) => 1,
            b'.' | b'_' | b'-' | b'+' | b'%' | b'\'' => 1,
            ..0x80 => break,
            _ => match before[..start].chars().next_back() {
                Some(c)
                    if is_word_part(c)
                        && *script.get_or_insert(is_unspaced(c)) == is_unspaced(c) =>
                {
                    c.len_utf8()
                }
                _ => break,
            },
        };
    }
    while let [b'.' | b'-' | b'\'', ..] = bytes[start..] {
        start += 1;
    }
    &before[start..]
}

/// The length of the longest domain at the start of `after`.
fn domain_length(after: &str) -> Option<usize> {
    let bytes = after.as_bytes();
    if matches!(bytes, [b'.' | b'-', ..]) || is_version(bytes) {
        return None;
    }
    let (mut start, mut top, mut dots) = (0, None, 0);
    loop {
        let end = label_end(after, start);
        if dots > 0
            && let Some(length) = top_level_length(&after[start..end])
        {
            top = Some((start..start + length, dots));
        }
        if end == start || bytes.get(end) != Some(&b'.') {
            break;
        }
        (start, dots) = (end + 1, dots + 1);
    }
    let (top, dots) = top?;
    (dots > 1 || !is_file_ending(&bytes[top.clone()])).then_some(top.end)
}

/// The end of the letters, digits and dashes from `at` on.
fn label_end(text: &str, mut at: usize) -> usize {
    loop {
        at += text.as_bytes()[at..].iter().take_while(|byte| byte.is_ascii_lowercase()).count();
        at += match text.as_bytes().get(at) {
            Some(b'A'..=b'Z' | b'0'..=b'9' | b'-') => 1,
            Some(0x80..) => match text[at..].chars().next() {
                Some(c) if is_word_part(c) => c.len_utf8(),
                _ => return at,
            },
            _ => return at,
        };
    }
}

/// As in `react@18.2.0-rc.next`.
fn is_version(after: &[u8]) -> bool {
    let number = after.strip_prefix(b"v").unwrap_or(after);
    let digits = number.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && matches!(number[digits..], [b'.', b'0'..=b'9', ..])
}

/// The length of the top-level domain that starts `label`: two or more letters, either all ASCII or
/// none.
fn top_level_length(label: &str) -> Option<usize> {
    let bytes = label.as_bytes();
    let length = match bytes {
        [b'x', b'n', b'-', b'-', ..] => bytes.iter().take_while(|byte| byte.is_ascii()).count(),
        [0x80..=0xff, ..] => {
            let top = label.split(|c: char| c.is_ascii() || is_digit(c)).next()?;
            top.chars().nth(1).map(|_| top.len())?
        }
        _ => bytes.iter().take_while(|byte| byte.is_ascii_alphabetic()).count(),
    };
    (length >= 2).then_some(length)
}
