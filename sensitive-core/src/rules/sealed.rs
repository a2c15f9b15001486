//! What an `encrypt` path writes.

use super::path_rule::Encryption;
use crate::crypto::cell;
use crate::crypto::token::Message;
use crate::de::decrypt;
use crate::error::Error;
use crate::ser::encrypt;

/// The text of a JSON string that looks like a token.
fn token_in(json: &[u8]) -> Option<&str> {
    let text = json.strip_prefix(b"\"")?.strip_suffix(b"\"")?;
    str::from_utf8(text).ok().filter(|text| cell::is_sealed(text))
}

/// What stands for a message at a path. A token that opens there stays, so that a second run over
/// the same data ends as one run does.
pub(crate) fn sealed(message: Message, label: &str, how: &Encryption) -> Result<String, Error> {
    if let Some(token) = token_in(message.plaintext()) {
        match decrypt::open(token, label, &[]) {
            Ok(_) => return Ok(token.to_owned()),
            // Such a place holds tokens and plaintext, so this is a token and must not be buried.
            Err(error) if how.accept_plaintext => return Err(error),
            Err(_) => {}
        }
    }
    encrypt::seal(message, label, how.mode)
}
