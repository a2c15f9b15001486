//! Bytes to text. JSON is UTF-8 (RFC 8259, section 8.1), and any other encoding is named.

mod origin;

pub(crate) use self::origin::Origin;
use crate::error::{Error, ErrorKind};

/// Refuses bytes that start as another encoding does.
#[inline]
pub(crate) fn check_start(bytes: &[u8]) -> Result<(), Error> {
    // A document starts with a byte-order mark or with ASCII, so its zero bytes give it away.
    let cause = match bytes {
        [0xff, 0xfe, 0, 0, ..]
        | [1..=0x7f, 0, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [0, 0, 0, 1..=0x7f, ..] => "the input is UTF-32; save it as UTF-8",
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=0x7f, 0, ..] | [0, 1..=0x7f, ..] => {
            "the input is UTF-16; save it as UTF-8"
        }
        [0x1f, 0x8b, ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..]
        | [0xfd, b'7', b'z', b'X', b'Z', ..]
        | [b'P', b'K', 3, 4, ..]
        | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => "the input is compressed; unpack it first",
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::InvalidJson, cause))
}

/// Whether there is UTF-16 in a line, as when PowerShell appends to a log. No rule can read it.
pub(crate) fn has_wide_text(bytes: &[u8]) -> bool {
    memchr::memchr_iter(0, bytes).any(|at| {
        matches!(
            bytes[at..],
            [0, 1..=0xff, 0, 1..=0xff, 0, ..] | [0, 0, 0, 1..=0xff, 0, 0, 0, 1..=0xff, ..]
        )
    })
}

#[inline]
pub(crate) fn utf8(bytes: &[u8], origin: Origin) -> Result<&str, Error> {
    check_start(bytes)?;
    simdutf8::basic::from_utf8(bytes).map_err(|_| not_utf8(bytes, origin))
}

/// `bytes` is not UTF-8, and starts at `origin`.
#[cold]
pub(crate) fn not_utf8(bytes: &[u8], origin: Origin) -> Error {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let cause =
        format!("the input is not UTF-8 at {}; save it as UTF-8", origin.after(valid.as_bytes()));
    Error::new(ErrorKind::InvalidJson, cause)
}
