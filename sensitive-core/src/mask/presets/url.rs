//! `url`: everything but the credentials, the query's values and the fragment.
//!
//! A URL parser would normalize the text, and would read a password that holds a `/` as a host and
//! a path. This only cuts the text up, and gives up where it could be read in two ways.

use super::HIDDEN_WIDTH;
use crate::detect::url_parts::{is_host, only, secret_part, split_before, stray_at_sign};
use crate::mask::Buffer;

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
