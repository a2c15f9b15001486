//! Finds JSON Web Tokens, and the credentials of HTTP's `Bearer` and `Basic` schemes.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::surroundings::{is_one_of, leading, mentions, starts_word};

/// `{"alg":"none"}` in base64 is 19 characters, and other signed formats have shorter headers.
const SHORTEST_HEADER: usize = 10;

/// More small letters than this in a row are no word of prose.
const LONGEST_WORD: usize = 19;

/// Base64 that decodes to more bytes than this is no word, whatever it holds.
const MOST_DECODED: usize = 512;

/// What follows `Bearer` in prose and in challenges.
#[rustfmt::skip]
const PROSE: &[&str] = &[
    "and", "auth", "authentication", "authorization", "credentials", "error", "header", "is", "of",
    "or", "prefix", "realm", "scheme", "scope", "token", "tokens",
];

/// The token that starts with the `eyJ` at `start`, which is `{"` in base64.
pub(super) fn find_jwt(text: &str, start: usize, examined: &mut usize) -> Option<Range<usize>> {
    if !text[start..].starts_with("eyJ") {
        return None;
    }
    let run =
        leading(&text[start..], |byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    *examined = start + run.len();
    let token = run.trim_end_matches('.');
    let (header, rest) = token.split_once('.')?;
    // A token that was cut short still shows its claims.
    let is_token =
        header.len() >= SHORTEST_HEADER && (rest.contains('.') || rest.starts_with("eyJ"));
    is_token.then(|| start..start + token.len())
}

/// The credentials after a scheme whose last three letters are at `within`.
pub(super) fn find_credentials(text: &str, within: usize) -> Option<Range<usize>> {
    let (named, after) = text.split_at(within + "rer".len());
    let (before, scheme) = ["bearer", "basic"].iter().find_map(|scheme| {
        let (before, word) = named.split_at_checked(named.len().checked_sub(scheme.len())?)?;
        (word.eq_ignore_ascii_case(scheme) && starts_word(before)).then_some((before, word))
    })?;
    let after = after.trim_start_matches(' ');
    let run =
        leading(after, |byte| byte.is_ascii_alphanumeric() || b"-._~+/=|:%$!".contains(&byte));
    let credentials = run.trim_end_matches(['.', ':', '!']);
    let word = credentials.split('=').next().unwrap_or(credentials);
    let is_prose = is_one_of(word, PROSE);
    let is_credentials = if credentials.is_empty() || is_prose {
        false
    } else if scheme == "Bearer" || mentions(before, &["authorization"]) {
        true
    } else if scheme.eq_ignore_ascii_case("basic") {
        encodes_user_and_password(credentials)
    } else {
        !credentials.bytes().all(|byte| byte.is_ascii_lowercase())
            || credentials.len() > LONGEST_WORD
    };
    let start = text.len() - after.len();
    is_credentials.then(|| start..start + credentials.len())
}

/// Whether `text` is base64 for some text with a colon in it. Ordinary words seldom are.
fn encodes_user_and_password(text: &str) -> bool {
    const ALPHABET: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let (mut bits, mut count, mut decoded) = (0_usize, 0, ArrayVec::<u8, MOST_DECODED>::new());
    for symbol in text.trim_end_matches('=').bytes() {
        let Some(value) = ALPHABET.iter().position(|&known| known == symbol) else {
            return false;
        };
        (bits, count) = (bits << 6 | value, count + 6);
        if count >= 8 {
            count -= 8;
            if decoded.try_push((bits >> count) as u8).is_err() {
                return true;
            }
        }
    }
    str::from_utf8(&decoded)
        .is_ok_and(|pair| pair.len() > 2 && pair.contains(':') && !pair.contains(char::is_control))
}
