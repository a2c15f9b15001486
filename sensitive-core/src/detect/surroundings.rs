//! What the text round a candidate says about it.

/// Whether what follows `before` starts a word, and does not go on with an ASCII one.
pub(super) fn starts_word(before: &str) -> bool {
    match before.as_bytes() {
        // An escape, as in text that was quoted or percent-encoded before it was logged.
        [.., b'\\', b'n' | b'r' | b't'] | [.., b'%', b'2' | b'3', b'0'..=b'9' | b'A'..=b'F'] => {
            true
        }
        [.., last] => !last.is_ascii_alphanumeric(),
        [] => true,
    }
}

/// Whether `after` lets a word end before it.
pub(super) fn ends_word(after: &str) -> bool {
    !after.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric)
}

/// Whether `word` is in the last 32 bytes of `before`, in any case.
pub(super) fn mentions(before: &str, word: &str) -> bool {
    let near = &before.as_bytes()[before.len().saturating_sub(32)..];
    near.windows(word.len()).any(|window| window.eq_ignore_ascii_case(word.as_bytes()))
}

/// The start of `text`, up to the first byte that is not `wanted`. That must treat all bytes
/// outside ASCII alike.
pub(super) fn leading(text: &str, wanted: impl Fn(u8) -> bool) -> &str {
    &text[..text.bytes().position(|byte| !wanted(byte)).unwrap_or(text.len())]
}
