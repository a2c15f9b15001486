//! The token of a short, plain string, made on the stack. Most protected fields hold one.

use base64::Engine;

use super::{BASE64, HEADER, Mode, NONCE_PREFIX, OVERHEAD, PREFIX, Place, too_large};
use crate::crypto::aead::Tag;
use crate::crypto::schedule::Schedule;
use crate::error::Error;

const MAX_TEXT: usize = 96;
const MAX_AAD: usize = 104;
const MAX_SEALED: usize = MAX_TEXT + 2 + OVERHEAD;

/// Room for a token's text.
pub(crate) struct ShortToken([u8; PREFIX.len() + (MAX_SEALED * 4).div_ceil(3)]);

impl ShortToken {
    #[inline]
    pub(crate) fn new() -> Self {
        Self([0; _])
    }

    /// Whether `text` is short, and is itself in JSON but for the quotes.
    #[inline]
    pub(crate) fn takes(text: &str) -> bool {
        let needs_escape = |byte: u8| (byte < b' ') | (byte == b'"') | (byte == b'\\');
        text.len() <= MAX_TEXT
            && !text.bytes().fold(false, |found, byte| found | needs_escape(byte))
    }

    /// Seals a text that [`takes`](Self::takes) accepts. Gives `None` for a long label or binding.
    pub(crate) fn seal(
        &mut self,
        text: &str,
        key: &Schedule,
        place: Place<'_>,
        mode: Mode,
    ) -> Result<Option<&str>, Error> {
        if place.aad_length() > MAX_AAD {
            return Ok(None);
        }
        // The nonce's whole input, in order. The header later takes the place of the end of the
        // associated data, so that the sealed bytes lie together too.
        let mut bytes = [0; NONCE_PREFIX + MAX_AAD + MAX_SEALED];
        let mut end = 0;
        let mut append = |part: &[u8]| {
            bytes[end..][..part.len()].copy_from_slice(part);
            end += part.len();
        };
        place.nonce_input(&mode.fresh()?, key.id, &mut append)?;
        [b"\"", text.as_bytes(), b"\""].into_iter().for_each(append);
        let start = NONCE_PREFIX + place.aad_length();

        let nonce = key.nonce.of(&[&bytes[..end]]);
        let (input, data) = bytes[..end].split_at_mut(start);
        let tag = key.cipher.seal(&nonce, &input[NONCE_PREFIX..], data).ok_or_else(too_large)?;
        let sealed = &mut bytes[start - HEADER..end + size_of::<Tag>()];
        sealed[..key.id.len()].copy_from_slice(&key.id);
        sealed[key.id.len()..HEADER].copy_from_slice(&nonce);
        sealed[HEADER + end - start..].copy_from_slice(&tag);

        let (prefix, rest) = self.0.split_at_mut(PREFIX.len());
        prefix.copy_from_slice(PREFIX.as_bytes());
        let length = BASE64.encode_slice(sealed, rest).expect("the text was sized to fit");
        Ok(simdutf8::basic::from_utf8(&self.0[..PREFIX.len() + length]).ok())
    }
}
