//! `email`: the first character and the domain.

use std::net::{IpAddr, Ipv4Addr};

use unicode_segmentation::UnicodeSegmentation;

use super::HIDDEN_WIDTH;
use crate::detect::characters::{is_digit, is_word_part};
use crate::mask::Buffer;

/// The longest label of a domain, in characters (RFC 1035).
const LONGEST_LABEL: usize = 63;
/// The length of an ending such as `uk`.
const COUNTRY_CODE: usize = 2;

pub(super) fn write(text: &str, symbol: char, out: &mut Buffer) -> Option<()> {
    let (name, domain) = text.rsplit_once('@')?;
    // After a second `@` comes some other text, unless the first is inside quotes.
    let quoted = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
    let is_one_name = !name.contains('@') || quoted.is_some_and(|inside| !inside.contains('"'));
    (!name.is_empty() && is_one_name && is_domain(domain))
        .then(|| write_split(text, name.len(), symbol, out))
}

/// Masks an address whose name ends at `at`.
pub(in crate::mask) fn write_split(text: &str, at: usize, symbol: char, out: &mut Buffer) {
    let (name, rest) = text.split_at(at);
    let first = name.graphemes(true).next().filter(|first| first.len() < name.len());
    out.push_str(first.unwrap_or_default());
    out.repeat(symbol, HIDDEN_WIDTH);
    out.push_str(rest);
}

/// The domain is shown whole, so nothing else may pass for a part of it.
fn is_domain(text: &str) -> bool {
    if let Some(literal) = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')) {
        return literal.strip_prefix("IPv6:").unwrap_or(literal).parse::<IpAddr>().is_ok();
    }
    let text = text.strip_suffix('.').unwrap_or(text);
    let mut labels = text.rsplit('.');
    let (last, before) = (labels.next().unwrap_or_default(), labels.next().unwrap_or_default());
    // Only a country follows these, so `example.com.secret` has run on into other text.
    let runs_on = ["com", "net", "org"].iter().any(|top| top.eq_ignore_ascii_case(before))
        && labels.next().is_some()
        && last.len() > COUNTRY_CODE;
    (text.split('.').all(is_label) && is_top_level(last) && !runs_on)
        || text.parse::<Ipv4Addr>().is_ok()
}

fn is_label(label: &str) -> bool {
    !label.is_empty()
        && label.chars().count() <= LONGEST_LABEL
        && !label.starts_with('-')
        && !label.ends_with('-')
        && label.chars().all(|c| c == '-' || is_word_part(c))
}

/// A top-level domain is letters, either all ASCII or none, or else their encoded form.
fn is_top_level(label: &str) -> bool {
    label.bytes().all(|byte| byte.is_ascii_alphabetic())
        || label.chars().all(|c| !c.is_ascii() && !is_digit(c))
        || label
            .strip_prefix("xn--")
            .is_some_and(|code| code.bytes().all(|byte| byte.is_ascii_alphanumeric()))
}

pub(super) fn recognizes(text: &str, symbol: char) -> bool {
    text.rsplit_once('@').is_some_and(|(name, _)| {
        name.chars().rev().take_while(|&c| c == symbol).count() >= HIDDEN_WIDTH
    })
}
