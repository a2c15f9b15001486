//! Carries the bytes of a line that are not UTF-8 through rules that work on text.

use crate::error::Error;

/// A stray byte is most often a Latin-1 letter, so a letter stands in for it, and an address with
/// an accent is still found. These are 128 letters of the Canadian syllabics.
const FIRST_STAND_IN: u32 = 0x1500;

fn stand_in(byte: u8) -> char {
    char::from_u32(FIRST_STAND_IN + u32::from(byte & 0x7f)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn stands_for(c: char) -> Option<u8> {
    let low = u8::try_from(u32::from(c).checked_sub(FIRST_STAND_IN)?).ok()?;
    low.is_ascii().then_some(low | 0x80)
}

/// Appends what `rewrite` makes of `bytes`, and gives whether that is a change. Stray bytes that it
/// does not mask stay as they were.
pub(crate) fn with_stray_bytes(
    bytes: &[u8],
    out: &mut Vec<u8>,
    rewrite: impl FnOnce(&str) -> Result<Option<String>, Error>,
) -> Result<bool, Error> {
    if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        let rewritten = rewrite(text)?;
        out.extend_from_slice(rewritten.as_deref().unwrap_or(text).as_bytes());
        return Ok(rewritten.is_some());
    }
    let mut text = String::with_capacity(bytes.len() + 16);
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match stands_for(c) {
                // A real one of those letters goes byte by byte, so that it comes back too.
                Some(_) => text.extend(c.encode_utf8(&mut [0; 4]).bytes().map(stand_in)),
                None => text.push(c),
            }
        }
        text.extend(chunk.invalid().iter().copied().map(stand_in));
    }
    let rewritten = rewrite(&text)?;
    for c in rewritten.as_deref().unwrap_or(&text).chars() {
        match stands_for(c) {
            Some(byte) => out.push(byte),
            None => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    Ok(rewritten.is_some())
}
