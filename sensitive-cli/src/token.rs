//! What a token shows without a key, by the published token format.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use sensitive_core::{Error, Keyring};

use crate::failure::{Exit, Failure};

pub const PREFIX: &str = "enc1_";

/// The key id, the nonce and the tag.
const OVERHEAD: usize = 4 + 12 + 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct KeyId([u8; 4]);

impl KeyId {
    /// How much of a token's text holds its key id.
    pub const TEXT_LENGTH: usize = PREFIX.len() + 8;

    /// The id in the token that `text` starts with.
    pub fn at_start(text: &[u8]) -> Option<Self> {
        let encoded = text.get(..Self::TEXT_LENGTH)?.strip_prefix(PREFIX.as_bytes())?;
        let mut bytes = [0; 6];
        URL_SAFE_NO_PAD.decode_slice(encoded, &mut bytes).ok()?;
        bytes.first_chunk().copied().map(Self)
    }

    /// The id of the key that writes.
    pub fn of_first(keyring: &Keyring) -> Result<Self, Error> {
        let token = keyring.field("").encrypt("")?;
        Ok(Self::at_start(token.as_bytes()).expect("the library writes format 1"))
    }
}

impl fmt::Display for KeyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:08x}", u32::from_be_bytes(self.0))
    }
}

pub struct Token {
    pub text: String,
    pub key_id: KeyId,
    /// In bytes of JSON.
    pub value_length: usize,
}

impl Token {
    /// Reads a token as it is pasted from a ticket: perhaps in quotes, or wrapped over lines.
    pub fn from_pasted(pasted: &str) -> Result<Self, Failure> {
        let refuse = |cause: &str| Failure::new(Exit::Input, cause);
        let is_wrapping = |c: char| c.is_whitespace() || "\"'`‘’“”,\u{200b}".contains(c);
        let words = pasted.split(is_wrapping).filter(|word| !word.is_empty());
        if words.clone().filter(|word| word.starts_with(PREFIX)).count() > 1 {
            return Err(refuse("there are several tokens where one is expected")
                .hint("`sensitive restore` opens the tokens in a file"));
        }
        let text: String = words.collect();
        let Some(encoded) = text.strip_prefix(PREFIX) else {
            return Err(refuse(if text.starts_with("h1_") {
                "this is an `h1_` hash, which is one-way, and not a token"
            } else {
                "expected a token, which starts with `enc1_`"
            }));
        };
        let length = URL_SAFE_NO_PAD.decode(encoded).ok().map(|bytes| bytes.len());
        length
            .and_then(|length| length.checked_sub(OVERHEAD))
            .zip(KeyId::at_start(text.as_bytes()))
            .map(|(value_length, key_id)| Self { text, key_id, value_length })
            .ok_or_else(|| refuse("the token is cut short, or has a character that is not its own"))
    }
}
