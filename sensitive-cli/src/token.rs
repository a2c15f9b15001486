//! What a token shows without a key, by the published token format.

use std::fmt;

use data_encoding::BASE64URL_NOPAD;
use sensitive_core::{KeyId, Keyring};

use crate::failure::{Exit, Failure};

const PREFIX: &str = "enc1_";
const CELL_PREFIX: &str = "ix1_";

/// The key id, the nonce and the tag.
const OVERHEAD: usize = 4 + 12 + 16;

/// Where a token's key is among those that the user gave.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    First,
    Older,
    Unknown,
}

impl Standing {
    pub fn of(key: KeyId, keyring: &Keyring) -> Self {
        match keyring.key_ids().position(|known| known == key) {
            Some(0) => Self::First,
            Some(_) => Self::Older,
            None => Self::Unknown,
        }
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::First => "your first key",
            Self::Older => "one of your older keys",
            Self::Unknown => "none of your keys",
        })
    }
}

/// A token, or a cell that holds an index and a token.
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
        let is_start = |word: &str| word.starts_with(PREFIX) || word.starts_with(CELL_PREFIX);
        let words = pasted.split(is_wrapping).filter(|word| !word.is_empty());
        if words.clone().filter(|word| is_start(word)).count() > 1 {
            return Err(refuse("there are several tokens where one is expected")
                .hint("`sensitive restore` opens the tokens in a file"));
        }
        let text: String = words.collect();
        let cell = text.split_once('.').filter(|(index, _)| index.starts_with(CELL_PREFIX));
        let Some(encoded) = cell.map_or(&*text, |(_, token)| token).strip_prefix(PREFIX) else {
            return Err(refuse(if text.starts_with("h1_") {
                "this is an `h1_` hash, which is one-way, and not a token"
            } else {
                "expected a token, which starts with `enc1_`"
            }));
        };
        let length = BASE64URL_NOPAD.decode(encoded.as_bytes()).ok().map(|bytes| bytes.len());
        length
            .and_then(|length| length.checked_sub(OVERHEAD))
            .zip(KeyId::of(&text))
            .map(|(value_length, key_id)| Self { text, key_id, value_length })
            .ok_or_else(|| refuse("the token is cut short, or has a character that is not its own"))
    }
}
