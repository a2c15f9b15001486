//! Encrypting and decrypting inside JSON text.

use super::cursor::Cursor;
use super::{Operation, Pass};
use crate::context::{View, scope};
use crate::crypto::cell;
use crate::crypto::token::{Message, Mode, Place};
use crate::de::decrypt;
use crate::error::{Error, ErrorKind};
use crate::mask::REDACTED;
use crate::rules::entry::Entry;
use crate::rules::path_rule::Encryption;
use crate::rules::sealed::sealed;
use crate::rules::tracker::Position;
use crate::ser::leaf::{Leaf, RAW_JSON, RAW_NUMBER};
use crate::ser::lossless_json;

impl Pass<'_, '_> {
    /// Deals with the value from `start` to here, at an `encrypt` path.
    pub(crate) fn token(
        &mut self,
        start: usize,
        at: &Position,
        entry: &Entry,
        how: &Encryption,
    ) -> Result<(), Error> {
        let result = match self.operation {
            Operation::Protect if scope::view() == View::Masked => {
                return self.replace(start, at, Leaf::Str(REDACTED));
            }
            Operation::Protect => {
                match self.seal(start, &self.tracker.label(at, entry, how), how) {
                    Ok(token) => return self.replace(start, at, Leaf::Str(token.as_str())),
                    Err(error) => Err(error),
                }
            }
            // A mask around the token has made it unreadable, as it does every leaf.
            _ if self.tracker.is_covered(at) => Ok(()),
            _ => self.open(start, at, entry, how),
        };
        result.map_err(|error| self.located(start, error.at(entry.field())))
    }

    fn seal(&self, start: usize, label: &str, how: &Encryption) -> Result<String, Error> {
        let mut message = Message::new();
        let json = &self.cursor.text[start..self.cursor.at];
        compact(json, how.mode, |piece| message.push(piece.as_bytes()))?;
        sealed(message, label, how)
    }

    /// Replaces a token with its value, or with its value under the first key.
    fn open(
        &mut self,
        start: usize,
        at: &Position,
        entry: &Entry,
        how: &Encryption,
    ) -> Result<(), Error> {
        let found = &self.cursor.text[start..self.cursor.at];
        let text = if found.starts_with('"') {
            Cursor::new(found, None).string()?.decode()
        } else {
            "".into()
        };
        if how.accept_plaintext && !cell::is_sealed(&text) {
            return Ok(());
        }
        let label = self.tracker.label(at, entry, how);
        if self.operation == Operation::Restore {
            let message = decrypt::open(&text, &label, &[])?;
            self.change(start..self.cursor.at);
            return splice(message.plaintext(), self.out);
        }
        if let Some(token) = rewrap(&text, &label)? {
            self.write(start, Leaf::Str(token.as_str()));
        }
        Ok(())
    }
}

/// `None` for a token that is under the first key already. A cell keeps its index.
fn rewrap(text: &str, label: &str) -> Result<Option<String>, Error> {
    let (index, token) = cell::split(text);
    scope::with_keys(|keyring, binding| {
        let place = Place { label, binding };
        let (message, key) = Message::open(token, keyring, place)?;
        if std::ptr::eq(key, keyring.first()) {
            return Ok(None);
        }
        let mode = message.mode(key, place)?;
        Ok(Some(cell::join(index, &message.seal(keyring.first(), place, mode)?)))
    })
}

/// Another language may have written the token, so what it holds is checked before it is spliced in.
fn splice(plaintext: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
    let is_json = |text: &&str| {
        let cursor = Cursor::new(text, None);
        cursor.at == 0 && cursor.holds_one_value()
    };
    let text = str::from_utf8(plaintext)
        .ok()
        .filter(is_json)
        .ok_or_else(|| decrypt::wrong_type_inside("JSON value"))?;
    // In valid JSON a line end is only ever white space, and one would split a line of JSON Lines.
    text.split(['\n', '\r']).for_each(|piece| out.extend_from_slice(piece.as_bytes()));
    Ok(())
}

/// Gives valid JSON as the derive would write it, so that deterministic tokens agree: with no
/// white space and with the fewest escapes. Numbers keep their digits.
fn compact(
    json: &str,
    mode: Mode,
    mut push: impl FnMut(&str) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut cursor = Cursor::new(json, None);
    let mut depth = 0;
    while let Some(byte) = cursor.peek() {
        match byte {
            b'"' => {
                let quoted = cursor.string()?;
                // An unpaired surrogate does not parse, and so stays as it was written.
                let parsed = quoted
                    .has_escapes
                    .then(|| serde_json::from_str::<String>(quoted.raw()).ok())
                    .flatten();
                let name = parsed.as_deref().unwrap_or(quoted.inside());
                if matches!(name, RAW_JSON | RAW_NUMBER) && cursor.peek() == Some(b':') {
                    let cause = "a key is one of `serde_json`'s private names, so the value would not be read back equal";
                    return Err(Error::new(ErrorKind::Unwritable, cause));
                }
                let plain = parsed.and_then(|text| serde_json::to_string(&text).ok());
                push(plain.as_deref().unwrap_or(quoted.raw()))?;
                continue;
            }
            b'{' if mode == Mode::Deterministic => return Err(lossless_json::map_refused()),
            b'{' | b'[' if depth == lossless_json::MAX_DEPTH => {
                return Err(lossless_json::too_deep());
            }
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth -= 1,
            _ => {}
        }
        push(&json[cursor.at..=cursor.at])?;
        cursor.at += 1;
    }
    Ok(())
}
