//! Finds e-mail addresses.

use std::ops::Range;

use super::surroundings::leading;
use super::{Find, Masking};
use crate::mask::characters::{is_digit, is_word_part};

/// No top-level domain is spelled so, and names such as `logo@2x.png` are common.
fn is_file_ending(word: &str) -> bool {
    matches!(
        word,
        "avif"
            | "css"
            | "gif"
            | "html"
            | "jar"
            | "jpeg"
            | "jpg"
            | "js"
            | "json"
            | "png"
            | "service"
            | "slice"
            | "socket"
            | "svg"
            | "tgz"
            | "txt"
            | "webp"
    )
}

/// The address round `sign`, which is `@` or `%40`.
pub(super) fn find(text: &str, sign: Range<usize>, examined: &mut usize) -> Option<Find> {
    let name = name(&text[*examined..sign.start]);
    *examined = sign.end;
    if name.is_empty() {
        return None;
    }
    let domain = domain(&text[sign.end..])?;
    let span = sign.start - name.len()..sign.end + domain.len();
    let is_git_remote = name == "git" && text[span.end..].starts_with(':');
    (!is_git_remote).then_some(Find { span, masking: Masking::Email(name.len()) })
}

/// Whether `c` is of a script that puts no space between its words and a foreign one.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{2e80}'..='\u{d7ff}' | '\u{f900}'..='\u{faff}' | '\u{ff66}'..='\u{ffdc}' | '\u{20000}'..)
}

/// The name at the end of `before`. In a sentence with no spaces, it starts where the script changes.
fn name(before: &str) -> &str {
    let mut script = None;
    let outside = before.trim_end_matches(|c| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' => !*script.get_or_insert(false),
        '\0'..='\x7f' => matches!(c, '.' | '_' | '-' | '+' | '%' | '\''),
        _ => is_word_part(c) && *script.get_or_insert(is_unspaced(c)) == is_unspaced(c),
    });
    let name = &before[outside.len()..];
    &name[leading(name, |byte| matches!(byte, b'.' | b'-' | b'\'')).len()..]
}

/// The longest domain at the start of `after`.
fn domain(after: &str) -> Option<&str> {
    let labels = labels(after);
    if labels.starts_with(['.', '-']) || is_version(labels) {
        return None;
    }
    let mut dots = labels.bytes().enumerate().rev().filter(|&(_, byte)| byte == b'.');
    let (dot, top) = dots.find_map(|(dot, _)| Some((dot, top_level(&labels[dot + 1..])?)))?;
    let domain = &labels[..dot + 1 + top.len()];
    let is_file = is_file_ending(top) && domain.find('.') == Some(dot);
    (!is_file).then_some(domain)
}

/// The words, dashes and single dots at the start of `text`.
fn labels(text: &str) -> &str {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-';
    let mut end = 0;
    loop {
        end += text.as_bytes()[end..].iter().take_while(|&&byte| is_plain(byte)).count();
        end += match text.as_bytes()[end..] {
            [b'.', b'.', ..] => break,
            [b'.', ..] => 1,
            [0x80..=0xff, ..] => match text[end..].chars().next() {
                Some(c) if is_word_part(c) => c.len_utf8(),
                _ => break,
            },
            _ => break,
        };
    }
    &text[..end]
}

/// As in `react@18.2.0-rc.next`.
fn is_version(labels: &str) -> bool {
    let labels = labels.strip_prefix('v').unwrap_or(labels);
    let rest = labels.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.len() < labels.len() && matches!(rest.as_bytes(), [b'.', b'0'..=b'9', ..])
}

/// The top-level domain at the start of `text`: two or more letters, either all ASCII or none.
fn top_level(text: &str) -> Option<&str> {
    let top = if text.starts_with("xn--") {
        leading(text, |byte| byte.is_ascii_alphanumeric() || byte == b'-')
    } else if text.starts_with(|c: char| c.is_ascii()) {
        leading(text, |byte| byte.is_ascii_alphabetic())
    } else {
        &text[..text.find(|c: char| c.is_ascii() || is_digit(c)).unwrap_or(text.len())]
    };
    top.chars().nth(1).map(|_| top)
}
