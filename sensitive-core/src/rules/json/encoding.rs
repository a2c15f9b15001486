//! Bytes to text. JSON is UTF-8 (RFC 8259, section 8.1), and any other encoding is named.

use super::scan::locate;
use crate::error::{Error, ErrorKind};

/// `line` is the number of the line, in JSON Lines.
pub(in crate::rules) fn utf8(bytes: &[u8], line: Option<u64>) -> Result<&str, Error> {
    // A document starts with a byte-order mark or with ASCII, so its zero bytes give it away.
    let other = match bytes {
        [0xff, 0xfe, 0, 0, ..]
        | [1..=0x7f, 0, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [0, 0, 0, 1..=0x7f, ..] => Some("UTF-32"),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=0x7f, 0, ..] | [0, 1..=0x7f, ..] => {
            Some("UTF-16")
        }
        _ => None,
    };
    let cause = match (other, str::from_utf8(bytes)) {
        (None, Ok(text)) => return Ok(text),
        (Some(encoding), _) => format!("the input is {encoding}; save it as UTF-8"),
        (None, Err(error)) => {
            format!(
                "the input is not UTF-8 at {}; save it as UTF-8",
                locate(bytes, error.valid_up_to(), line)
            )
        }
    };
    Err(Error::new(ErrorKind::InvalidJson, cause))
}
