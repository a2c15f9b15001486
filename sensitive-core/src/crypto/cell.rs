//! Indexed cell format 1: `ix1_` + base32(128 bits of a blind index) + `.` + a token.

use data_encoding::BASE32_NOPAD;

use super::Keyring;
use super::blind_index::Digest;
use super::token::{self, Message, Place};
use crate::error::Error;

pub(crate) const PREFIX: &str = "ix1_";
const DIGEST_BYTES: usize = 16;
const INDEX_LENGTH: usize = PREFIX.len() + (DIGEST_BYTES * 8).div_ceil(5);

/// What an index adds to the length of a token.
pub(crate) const OVERHEAD: usize = INDEX_LENGTH + 1;

/// In one case only, so that it compares rightly under any collation.
pub(crate) fn index(digest: &Digest) -> String {
    let mut index = String::from(PREFIX);
    BASE32_NOPAD.encode_append(&digest[..DIGEST_BYTES], &mut index);
    index.make_ascii_lowercase();
    index
}

pub(crate) fn join(index: Option<&str>, token: &str) -> String {
    index.map_or_else(|| token.to_owned(), |index| [index, token].join("."))
}

/// A cell's index and its token. Any other text has no index, and stays whole.
#[inline]
pub(crate) fn split(text: &str) -> (Option<&str>, &str) {
    if text.starts_with(PREFIX)
        && let Some((index, rest)) = text.split_at_checked(INDEX_LENGTH)
        && let Some(token) = rest.strip_prefix('.')
        && starts_like_index(index)
    {
        return (Some(index), token);
    }
    (None, text)
}

/// Whether `text` is meant as a token or a cell, so that it must open or be an error.
#[inline]
pub(crate) fn is_sealed(text: &str) -> bool {
    text.starts_with(token::PREFIX) || split(text).0.is_some()
}

/// Whether `text` could be a token or a cell, whole or cut short by a narrow column.
pub(crate) fn has_sealed_shape(text: &str) -> bool {
    token::has_token_shape(split(text).1)
}

/// Whether `text` is an index or the start of one, as a narrow column leaves of a cell.
pub(crate) fn starts_like_index(text: &str) -> bool {
    text.strip_prefix(PREFIX).is_some_and(|digest| {
        text.len() <= INDEX_LENGTH
            && digest.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'2'..=b'7'))
    })
}

/// The token or cell under the first key. It keeps its mode, and its index, which has another key.
pub(crate) fn rewrap(text: &str, keyring: &Keyring, place: Place<'_>) -> Result<String, Error> {
    let (index, token) = split(text);
    let (message, key) = Message::open(token, keyring, place)?;
    let mode = message.mode(key, place)?;
    Ok(join(index, &message.seal(keyring.first(), place, mode)?))
}
