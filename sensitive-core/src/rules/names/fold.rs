//! The spellings that count as one name.

/// The characters of `text` with case removed. Going through upper case makes `ς` and `σ` equal.
pub(crate) fn without_case(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase)
}

pub(crate) fn is_separator(byte: u8) -> bool {
    byte == b'-' || byte == b'_'
}

/// Gives each byte of `name` without case, `-` and `_`.
pub(crate) fn fold(name: &str, mut push: impl FnMut(u8)) {
    let mut keep = |byte: u8| {
        if !is_separator(byte) {
            push(byte.to_ascii_lowercase());
        }
    };
    if name.is_ascii() {
        name.bytes().for_each(keep);
    } else {
        without_case(name).for_each(|c| c.encode_utf8(&mut [0; 4]).bytes().for_each(&mut keep));
    }
}

#[cold]
pub(crate) fn folded(name: &str) -> Vec<u8> {
    let mut folded = Vec::new();
    fold(name, |byte| folded.push(byte));
    folded
}
