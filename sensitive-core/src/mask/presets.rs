//! The `email`, `name` and `ip` presets.

use std::net::IpAddr;

use super::clusters::Clusters;
use super::{Buffer, REDACTED};

/// How many masks stand for an address's name, whatever its length.
const EMAIL_WIDTH: usize = 4;

/// The domain is shown whole, so text that merely holds an `@` must not pass for one.
fn is_domain(text: &str) -> bool {
    let allowed = |c: char| match c {
        '.' | '-' | '_' | '[' | ']' | ':' => true,
        _ if c.is_ascii() => c.is_ascii_alphanumeric(),
        _ => !c.is_whitespace() && !c.is_control(),
    };
    !text.is_empty() && text.chars().all(allowed)
}

pub(super) fn email(text: &str, symbol: char, out: &mut Buffer) {
    let parts =
        text.rsplit_once('@').filter(|(name, domain)| !name.is_empty() && is_domain(domain));
    let Some((name, _)) = parts else {
        return out.push_str(REDACTED);
    };
    if let Some(first) = Clusters::new(name).next().filter(|first| first.len() < name.len()) {
        out.push_str(first);
    }
    out.repeat(symbol, EMAIL_WIDTH);
    out.push_str(&text[name.len()..]);
}

pub(super) fn is_masked_email(text: &str, symbol: char) -> bool {
    text.rsplit_once('@').is_some_and(|(name, _)| {
        name.chars().rev().take_while(|&c| c == symbol).count() >= EMAIL_WIDTH
    })
}

pub(super) fn name(text: &str, symbol: char, out: &mut Buffer) {
    let is_space = |cluster: &str| cluster.chars().all(char::is_whitespace);
    let mut clusters = Clusters::new(text).peekable();
    let mut starts_word = true;
    while let Some(cluster) = clusters.next() {
        let space = is_space(cluster);
        if space || (starts_word && clusters.peek().is_some_and(|next| !is_space(next))) {
            out.push_str(cluster);
        } else {
            out.push(symbol);
        }
        starts_word = space;
    }
}

pub(super) fn is_masked_name(text: &str, symbol: char) -> bool {
    let mut again = Buffer::new();
    name(text, symbol, &mut again);
    again.as_str() == text && text.contains(symbol)
}

pub(super) fn ip(text: &str, symbol: char, out: &mut Buffer) {
    match text.parse() {
        Ok(IpAddr::V4(address)) => {
            let [a, b, ..] = address.octets();
            out.push_fmt(format_args!("{a}.{b}.{symbol}.{symbol}"));
        }
        Ok(IpAddr::V6(address)) => {
            let [a, b, hidden @ ..] = address.segments();
            out.push_fmt(format_args!("{a:x}:{b:x}"));
            for _ in hidden {
                out.push(':');
                out.push(symbol);
            }
        }
        Err(_) => out.push_str(REDACTED),
    }
}

pub(super) fn is_masked_ip(text: &str, symbol: char) -> bool {
    let mut hidden = text.split(['.', ':']).skip(2).peekable();
    hidden.peek().is_some() && hidden.all(|part| part.chars().eq([symbol]))
}
