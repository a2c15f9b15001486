//! Finds IP addresses.

use std::net::{Ipv4Addr, Ipv6Addr};
use std::ops::Range;

use super::surroundings::{ends_word, leading, starts_word};

/// The address in which the byte after `within` is a dot or a colon.
pub(super) fn find(text: &str, within: usize, examined: &mut usize) -> Option<Range<usize>> {
    if text.as_bytes()[within + 1] == b'.' {
        return find_v4(text, within + 1);
    }
    let before = &text[*examined..within];
    let start = *examined + before.trim_end_matches(|c: char| c.is_ascii_hexdigit()).len();
    // The groups before any dot are read only once. An IPv4 address after them has its own cue.
    let groups = leading(&text[start..], |byte| byte.is_ascii_hexdigit() || byte == b':');
    *examined = start + groups.rfind(':')? + 1;
    find_v6(text, start..start + groups.len())
}

fn is_octet_part(byte: &u8) -> bool {
    byte.is_ascii_digit() || *byte == b'.'
}

/// The digits and dots at the start of `text`, if an address could have that many.
fn octets(text: &str) -> &str {
    let longest = "255.255.255.255.0".len();
    text[..text.bytes().take(longest).take_while(is_octet_part).count()].trim_end_matches('.')
}

fn find_v4(text: &str, first_dot: usize) -> Option<Range<usize>> {
    let start =
        first_dot - text[..first_dot].bytes().rev().take(3).take_while(u8::is_ascii_digit).count();
    let (before, address) = (&text[..start], octets(&text[start..]));
    let end = start + address.len();
    let goes_on = matches!(before.as_bytes(), [.., b'0'..=b'9', b'.']);
    // As in `Chrome/120.0.0.0`.
    let is_product =
        matches!(before.as_bytes(), [.., b'a'..=b'z', b'/']) && address.ends_with(".0.0");
    let stands_alone = starts_word(before) && ends_word(&text[end..]) && !goes_on;
    (stands_alone && !is_product && address.parse::<Ipv4Addr>().is_ok()).then_some(start..end)
}

fn find_v6(text: &str, groups: Range<usize>) -> Option<Range<usize>> {
    let Range { mut start, mut end } = groups;
    // A label such as `src:` may end in letters that are hexadecimal.
    if !starts_word(&text[..start])
        || (text[start..].starts_with(':') && !text[start..].starts_with("::"))
    {
        start += text[start..end].find(':')? + 1;
    }
    if text[end..].starts_with('.') {
        end += octets(&text[end..]).len();
    } else if !text[start..end].ends_with("::") {
        end = start + text[start..end].trim_end_matches(':').len();
    }
    let address = &text[start..end];
    // With no digit it is more likely a path in code, such as `Face::add`.
    let is_address =
        address.contains(|c: char| c.is_ascii_digit()) && address.parse::<Ipv6Addr>().is_ok();
    (is_address && ends_word(&text[end..])).then_some(start..end)
}
