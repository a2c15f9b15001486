//! The spellings that count as one name.

/// The characters of `text` with case removed. Going through upper case makes `ς` and `σ` equal.
pub(crate) fn without_case(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase)
}

pub(crate) fn is_separator(byte: u8) -> bool {
    byte == b'-' || byte == b'_'
}

/// Whether a byte is a part of a word. Digits are not, so `token2` is spelled like `token`.
pub(crate) fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}

/// `name` without case, `-` and `_`.
pub(crate) fn folded(name: &str) -> Vec<u8> {
    let uncased =
        if name.is_ascii() { name.to_ascii_lowercase() } else { without_case(name).collect() };
    let mut folded = uncased.into_bytes();
    folded.retain(|&byte| !is_separator(byte));
    folded
}
