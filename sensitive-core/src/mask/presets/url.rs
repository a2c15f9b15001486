//! `url`: everything but the credentials, the query's values and the fragment.
//!
//! A URL parser would normalize the text, and would read a password that holds a `/` as a host and
//! a path. This only cuts the text up, and gives up where it could be read in two ways.

use std::net::Ipv6Addr;
use std::ops::Range;

use super::HIDDEN_WIDTH;
use crate::mask::Buffer;
use crate::mask::characters::is_word_part;

/// From this length, a name with nothing after its `=` is more likely padded base64.
const SHORTEST_BARE_SECRET: usize = 16;

pub(super) fn write(text: &str, symbol: char, out: &mut Buffer) -> Option<()> {
    let is_request_target = text.starts_with('/') && !text.starts_with("//");
    let rest = if is_request_target { text } else { write_origin(text, symbol, out)? };
    let (rest, fragment) = split_before(rest, &['#']);
    let (rest, query) = split_before(rest, &['?']);
    let (path, parameters) = split_before(rest, &[';']);
    out.push_str(only(path, "/-._~%!$&'()*+,=:@{}")?);
    write_pairs(parameters, ';', symbol, out);
    write_pairs(query, '&', symbol, out);
    if !fragment.is_empty() {
        out.push('#');
        hide(&fragment[1..], symbol, out);
    }
    Some(())
}

/// Writes the scheme and the authority, and gives what follows.
fn write_origin<'a>(text: &'a str, symbol: char, out: &mut Buffer) -> Option<&'a str> {
    let (scheme, rest) = text.split_once("://")?;
    let name = only(scheme.strip_prefix("jdbc:").unwrap_or(scheme), "+-.")?;
    let (authority, rest) = split_before(rest, &['/', '?', '#']);
    if !name.is_ascii()
        || !name.starts_with(char::is_alphabetic)
        || (authority.contains(':') && stray_at_sign(rest).is_some())
    {
        return None;
    }
    out.push_str(scheme);
    out.push_str("://");
    let hosts = match authority.rsplit_once('@') {
        Some((credentials, hosts)) => {
            let secret = secret_part(credentials);
            out.push_str(only(&credentials[..secret.start], ":-._~%+@$")?);
            hide(&credentials[secret], symbol, out);
            out.push('@');
            hosts
        }
        None => authority,
    };
    hosts.split(',').all(is_host).then(|| out.push_str(hosts))?;
    Some(rest)
}

/// The password, or all of the credentials if the user name is the secret.
pub(in crate::mask) fn secret_part(credentials: &str) -> Range<usize> {
    match credentials.split_once(':') {
        None | Some((_, "" | "x-oauth-basic")) => 0..credentials.len(),
        Some((user, _)) => user.len() + 1..credentials.len(),
    }
}

/// An `@` after the authority that may end a password with an unescaped `/`, `?` or `#` in it.
/// One that starts a segment or is in a query's value is ordinary.
pub(in crate::mask) fn stray_at_sign(rest: &str) -> Option<usize> {
    let (path, tail) = split_before(rest, &['?', '#']);
    let before_values = &rest[..path.len() + split_before(tail, &['=']).0.len()];
    before_values.rmatch_indices('@').map(|(at, _)| at).find(|&at| !rest[..at].ends_with('/'))
}

/// Whether `text` is a host, with or without a port.
pub(in crate::mask) fn is_host(text: &str) -> bool {
    let (is_name, port) = match text.strip_prefix('[').and_then(|text| text.split_once(']')) {
        Some((address, port)) => (address.parse::<Ipv6Addr>().is_ok(), port),
        None => {
            let (name, port) = split_before(text, &[':']);
            (only(name, "-._%").is_some(), port)
        }
    };
    is_name
        && (port.is_empty()
            || port.strip_prefix(':').is_some_and(|port| port.parse::<u16>().is_ok()))
}

/// `text` is empty, or one character and then pairs.
fn write_pairs(text: &str, separator: char, symbol: char, out: &mut Buffer) {
    let Some((start, pairs)) = text.split_at_checked(1) else {
        return;
    };
    out.push_str(start);
    for (place, pair) in pairs.split(separator).enumerate() {
        if place > 0 {
            out.push(separator);
        }
        let shown = pair.split_once('=').filter(|(name, value)| {
            let is_padding =
                *value == "=" || (value.is_empty() && name.len() >= SHORTEST_BARE_SECRET);
            !is_padding && only(name, "-._[]%$").is_some()
        });
        let (name, value) = pair.split_at(shown.map_or(0, |(name, _)| name.len() + 1));
        out.push_str(name);
        hide(value, symbol, out);
    }
}

fn hide(part: &str, symbol: char, out: &mut Buffer) {
    if !part.is_empty() {
        out.repeat(symbol, HIDDEN_WIDTH);
    }
}

fn split_before<'a>(text: &'a str, marks: &[char]) -> (&'a str, &'a str) {
    text.split_at(text.find(marks).unwrap_or(text.len()))
}

/// `text`, if it holds only letters, digits and this punctuation.
fn only<'a>(text: &'a str, punctuation: &str) -> Option<&'a str> {
    text.chars().all(|c| is_word_part(c) || punctuation.contains(c)).then_some(text)
}
