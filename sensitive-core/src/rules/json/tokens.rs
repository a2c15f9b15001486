//! Encrypting and decrypting inside JSON text.

use super::scan::Scanner;
use super::{Rewriter, utf8};
use crate::context::{View, scope};
use crate::crypto::token::{self, Message, Mode};
use crate::de::decrypt;
use crate::error::Error;
use crate::mask::REDACTED;
use crate::rules::path_rule::Encryption;
use crate::rules::table::Entry;
use crate::rules::tracker::Position;
use crate::ser::encrypt;
use crate::ser::leaf::Leaf;
use crate::ser::lossless_json;

impl Rewriter<'_, '_> {
    /// Replaces the value from `start` to here with its token.
    pub(super) fn encrypt(
        &mut self,
        start: usize,
        at: Position,
        entry: &Entry,
        how: &Encryption,
    ) -> Result<(), Error> {
        if scope::view() == View::Masked {
            return self.replace(start, at, Leaf::Str(REDACTED));
        }
        let mut message = Message::new();
        let token = compact(&self.scan.text[start..self.scan.at], how.mode, |piece| {
            message.push(piece.as_bytes())
        })
        .and_then(|()| encrypt::seal(message, &self.tracker.label(at, entry, how), how.mode))
        .map_err(|error| self.located(start, error.at(entry.field())))?;
        self.replace(start, at, Leaf::Str(token.as_str()))
    }

    /// Replaces the token from `start` to here with its value.
    pub(super) fn decrypt(
        &mut self,
        start: usize,
        at: Position,
        entry: &Entry,
        how: &Encryption,
    ) -> Result<(), Error> {
        // A mask around the token has made it unreadable, as it does every leaf.
        if self.tracker.is_covered(at) {
            return Ok(());
        }
        let found = &self.scan.text[start..self.scan.at];
        let text = if found.starts_with('"') {
            Scanner::new(found, None).string()?.decode()
        } else {
            "".into()
        };
        if how.accept_plaintext && !text.starts_with(token::PREFIX) {
            return Ok(());
        }
        self.cut(start..self.scan.at);
        decrypt::open(&text, &self.tracker.label(at, entry, how), &[])
            .and_then(|message| splice(message.plaintext(), self.out))
            .map_err(|error| self.located(start, error.at(entry.field())))
    }
}

/// Another language may have written the token, so what it holds is checked before it is spliced in.
fn splice(plaintext: &[u8], out: &mut String) -> Result<(), Error> {
    let is_json = |text: &&str| {
        let mut scan = Scanner::new(text, None);
        scan.at == 0 && scan.skip().and_then(|()| scan.end()).is_ok()
    };
    let text = utf8(plaintext, None)
        .ok()
        .filter(is_json)
        .ok_or_else(|| decrypt::wrong_type_inside("JSON value"))?;
    // In valid JSON a line end is only ever white space, and one would split a line of JSON Lines.
    out.extend(text.split(['\n', '\r']));
    Ok(())
}

/// Gives valid JSON as the derive would write it, so that deterministic tokens agree: with no
/// white space and with the fewest escapes. Numbers keep their digits.
fn compact(
    json: &str,
    mode: Mode,
    mut push: impl FnMut(&str) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut scan = Scanner::new(json, None);
    let mut depth = 0;
    while let Some(byte) = scan.peek() {
        match byte {
            b'"' => {
                let quoted = scan.string()?;
                // An unpaired surrogate does not parse, and so stays as it was written.
                let parsed = quoted
                    .has_escapes
                    .then(|| serde_json::from_str::<String>(quoted.raw).ok())
                    .flatten();
                let plain = parsed.and_then(|text| serde_json::to_string(&text).ok());
                push(plain.as_deref().unwrap_or(quoted.raw))?;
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
        push(&json[scan.at..=scan.at])?;
        scan.at += 1;
    }
    Ok(())
}
