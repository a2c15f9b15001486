//! Finds international bank account numbers.

use std::ops::Range;

use super::characters::is_uuid;
use super::surroundings::{ends_word, near, trailing};

/// The IBAN whose country code is at `start`.
pub(super) fn find(text: &str, start: usize) -> Option<Range<usize>> {
    let head: [u8; 4] = *text.as_bytes()[start..].first_chunk()?;
    let length = length([head[0], head[1]].map(|letter| letter.to_ascii_uppercase()))?;
    let mut rest = text[start + head.len()..].chars();
    let mut remainder = 0;
    for _ in head.len()..length {
        let c = rest.next().and_then(|c| if is_gap(c) { rest.next() } else { Some(c) })?;
        remainder = append(remainder, c)?;
    }
    let remainder = head.into_iter().map(char::from).try_fold(remainder, append)?;
    let is_iban = remainder == 1 && ends_word(rest.as_str()) && !is_in_uuid(text, start);
    is_iban.then(|| start..text.len() - rest.as_str().len())
}

/// `ba`, `be`, `ee` and `ad` are hex digits too, and one in 97 of what follows passes the check.
fn is_in_uuid(text: &str, at: usize) -> bool {
    const LENGTH: usize = 36;
    let is_part = |byte: u8| byte.is_ascii_hexdigit() || byte == b'-';
    let from = at - trailing(near(&text[..at]), is_part).len();
    (from..=at)
        .filter_map(|start| text.get(start..start + LENGTH).filter(|_| at < start + LENGTH))
        .any(is_uuid)
}

fn is_gap(c: char) -> bool {
    matches!(c, ' ' | '-' | '\u{a0}' | '\u{2009}' | '\u{202f}')
}

/// The remainder by 97 after one more character. A letter counts as two digits, from 10 to 35.
fn append(remainder: u32, c: char) -> Option<u32> {
    let value = c.to_digit(36)?;
    Some((remainder * if value < 10 { 10 } else { 100 } + value) % 97)
}

/// The length of a country's IBANs, as the ISO 13616 registry has it.
fn length(country: [u8; 2]) -> Option<usize> {
    Some(match &country {
        b"NO" => 15,
        b"BE" => 16,
        b"DK" | b"FI" | b"FK" | b"FO" | b"GL" | b"NL" | b"SD" => 18,
        b"MK" | b"SI" => 19,
        b"AT" | b"BA" | b"EE" | b"KZ" | b"LT" | b"LU" | b"MN" | b"XK" => 20,
        b"CH" | b"HR" | b"LI" | b"LV" => 21,
        b"BG" | b"BH" | b"CR" | b"DE" | b"GB" | b"GE" | b"IE" | b"ME" | b"RS" | b"VA" => 22,
        b"AE" | b"GI" | b"IL" | b"IQ" | b"OM" | b"SO" | b"TL" => 23,
        b"AD" | b"CZ" | b"ES" | b"MD" | b"PK" | b"RO" | b"SA" | b"SE" | b"SK" | b"TN" | b"VG" => 24,
        b"LY" | b"PT" | b"ST" => 25,
        b"IS" | b"TR" => 26,
        b"BI" | b"DJ" | b"FR" | b"GR" | b"IT" | b"MC" | b"MR" | b"SM" => 27,
        b"AL" | b"AZ" | b"BY" | b"CY" | b"DO" | b"GT" | b"HN" | b"HU" | b"LB" | b"NI" | b"PL"
        | b"SV" => 28,
        b"BR" | b"EG" | b"PS" | b"QA" | b"UA" => 29,
        b"JO" | b"KW" | b"MU" | b"YE" => 30,
        b"MT" | b"SC" => 31,
        b"LC" => 32,
        b"RU" => 33,
        _ => return None,
    })
}
