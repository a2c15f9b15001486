//! The parts of a URL, which the `url` detector and the `url` mask must agree on.

use std::net::Ipv6Addr;
use std::ops::Range;

use super::characters::is_word_part;

/// The password, or all of the credentials if the user name is the secret.
pub(crate) fn secret_part(credentials: &str) -> Range<usize> {
    match credentials.split_once(':') {
        None | Some((_, "" | "x-oauth-basic")) => 0..credentials.len(),
        Some((user, _)) => user.len() + 1..credentials.len(),
    }
}

/// An `@` after the authority that may end a password with an unescaped `/`, `?` or `#` in it.
/// One that starts a segment or is in a query's value is ordinary.
pub(crate) fn stray_at_sign(rest: &str) -> Option<usize> {
    let (path, tail) = split_before(rest, &['?', '#']);
    let before_values = &rest[..path.len() + split_before(tail, &['=']).0.len()];
    before_values.rmatch_indices('@').map(|(at, _)| at).find(|&at| !rest[..at].ends_with('/'))
}

/// Whether `text` is a host, with or without a port.
pub(crate) fn is_host(text: &str) -> bool {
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

pub(crate) fn split_before<'a>(text: &'a str, marks: &[char]) -> (&'a str, &'a str) {
    text.split_at(text.find(marks).unwrap_or(text.len()))
}

/// `text`, if it holds only letters, digits and this punctuation.
pub(crate) fn only<'a>(text: &'a str, punctuation: &str) -> Option<&'a str> {
    text.chars().all(|c| is_word_part(c) || punctuation.contains(c)).then_some(text)
}
