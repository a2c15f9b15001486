//! `""` and `''`, as CSV and SQL write a quote inside quotes.

/// The quote that the text doubles, if any. An empty string is never followed by a letter.
pub(super) fn in_use(text: &str) -> Option<u8> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'"', b'\'', bytes).find_map(|at| match bytes[at..] {
        [quote, again, next, ..] if quote == again && next.is_ascii_alphabetic() => Some(quote),
        _ => None,
    })
}

pub(super) fn read(bytes: &[u8], at: usize) -> Option<(usize, Option<char>)> {
    (bytes.get(at + 1) == Some(&bytes[at])).then(|| (2, Some(char::from(bytes[at]))))
}
