//! `&quot;` and `&#34;`, as in XML and HTML.

use super::number;

/// `&#x10ffff;`
const LONGEST: usize = 10;

pub(super) fn read(bytes: &[u8]) -> Option<(usize, char)> {
    let end = bytes.iter().take(LONGEST).position(|&byte| byte == b';')?;
    let c = match &bytes[1..end] {
        b"quot" => '"',
        b"apos" => '\'',
        b"amp" => '&',
        b"lt" => '<',
        b"gt" => '>',
        b"nbsp" => ' ',
        [b'#', b'x' | b'X', digits @ ..] => char::from_u32(number(digits, 16)?)?,
        [b'#', digits @ ..] => char::from_u32(number(digits, 10)?)?,
        _ => return None,
    };
    Some((end + 1, c))
}
