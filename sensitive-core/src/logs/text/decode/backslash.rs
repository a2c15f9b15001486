//! `\"`, `\x22`, `\042`, `\u0022` and `\u{22}`, as JSON, nginx, C and Rust write them.

use super::{hex_bytes, number};

/// `10ffff`, and the brace after it.
const LONGEST_IN_BRACES: usize = 7;

pub(super) fn read(bytes: &[u8]) -> Option<(usize, char)> {
    let coded = |length, digits, radix| Some((length, char::from_u32(number(digits, radix)?)?));
    match &bytes[1..] {
        [b'n', ..] => Some((2, '\n')),
        [b'r', ..] => Some((2, '\r')),
        [b't', ..] => Some((2, '\t')),
        [same @ (b'"' | b'\'' | b'\\' | b'/' | b'='), ..] => Some((2, char::from(*same))),
        [b'x', ..] => hex_bytes(bytes, b"\\x"),
        [b'u', b'{', rest @ ..] => {
            let count = rest.iter().take(LONGEST_IN_BRACES).position(|&byte| byte == b'}')?;
            coded(count + 4, &rest[..count], 16)
        }
        [b'u', rest @ ..] => coded(6, rest.get(..4)?, 16),
        rest @ [b'0' | b'1', ..] => coded(4, rest.get(..3)?, 8),
        _ => None,
    }
}

/// Syslog writes a tab and the ends of a line in octal after `#`.
pub(super) fn read_syslog(bytes: &[u8]) -> Option<(usize, char)> {
    match bytes.get(..4)? {
        b"#011" => Some((4, '\t')),
        b"#012" => Some((4, '\n')),
        b"#015" => Some((4, '\r')),
        _ => None,
    }
}
