//! Reading, opening and sealing the five-part form.

use std::sync::Arc;

use aws_lc_rs::aead::{AES_256_GCM, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};

use super::{Algorithm, Header, Invalid, Purpose};
use crate::b64;

const TAG_LEN: usize = 16;

/// The length of the message that [`ContentKey::seal`] writes.
pub(crate) fn compact_len(encoded_header: &str, plaintext_len: usize) -> Option<usize> {
    const DOTS: usize = 4;
    [NONCE_LEN, plaintext_len, TAG_LEN]
        .into_iter()
        .try_fold(encoded_header.len() + DOTS, |total, part| {
            total.checked_add(b64::encoded_len(part)?)
        })
}

/// A well-formed message that is not yet authenticated.
pub(crate) struct Jwe<'a> {
    pub header: Arc<Header>,
    /// Still in base64url.
    pub encrypted_key: &'a [u8],
    encoded_header: &'a [u8],
    iv: [u8; NONCE_LEN],
    encoded_ciphertext: &'a [u8],
    tag: [u8; TAG_LEN],
}

impl<'a> Jwe<'a> {
    pub(crate) fn parse(compact: &'a [u8], purpose: Purpose) -> Result<Self, Invalid> {
        const MALFORMED: Invalid = Invalid("not a compact JWE");
        // The tag is split from the right, so that the long ciphertext is not searched for dots.
        let dot = |byte: &u8| *byte == b'.';
        let mut back = compact.rsplitn(2, dot);
        let tag = back.next().ok_or(MALFORMED)?;
        let mut front = back.next().ok_or(MALFORMED)?.splitn(4, dot);
        let mut part = || front.next().ok_or(MALFORMED);
        let (encoded_header, encrypted_key, iv, encoded_ciphertext) =
            (part()?, part()?, part()?, part()?);

        let header = Header::read(encoded_header, purpose)?;
        if encrypted_key.is_empty() == (header.alg == Algorithm::RsaOaep256) {
            return Err(Invalid("the JWE's encrypted key does not fit its alg"));
        }
        Ok(Self {
            header,
            encrypted_key,
            encoded_header,
            iv: b64::decode_array(iv).ok_or(MALFORMED)?,
            encoded_ciphertext,
            tag: b64::decode_array(tag).ok_or(MALFORMED)?,
        })
    }
}

/// An A256GCM key.
pub(crate) struct ContentKey(LessSafeKey);

impl ContentKey {
    pub(crate) fn new(bytes: &[u8]) -> Option<Self> {
        UnboundKey::new(&AES_256_GCM, bytes).ok().map(|key| Self(LessSafeKey::new(key)))
    }

    pub(crate) fn open(&self, jwe: &Jwe<'_>) -> Result<Vec<u8>, Invalid> {
        let mut data = b64::decode(jwe.encoded_ciphertext)
            .ok_or(Invalid("the JWE's ciphertext is not base64url"))?;
        let nonce = Nonce::assume_unique_for_key(jwe.iv);
        self.0
            .open_in_place_separate_tag(nonce, Aad::from(jwe.encoded_header), &jwe.tag, &mut data)
            .map_err(|_| Invalid("the JWE was altered or is under another key"))?;
        Ok(data)
    }

    /// Opens a `dir` message.
    pub(crate) fn open_direct(&self, compact: &[u8], purpose: Purpose) -> Result<Vec<u8>, Invalid> {
        let jwe = Jwe::parse(compact, purpose)?;
        if jwe.header.alg != Algorithm::Direct {
            return Err(Invalid("a body or query must use alg dir"));
        }
        self.open(&jwe)
    }

    /// Writes a `dir` message under a fresh random IV.
    pub(crate) fn seal(&self, encoded_header: &str, mut data: Vec<u8>) -> Option<Vec<u8>> {
        let mut iv = [0; NONCE_LEN];
        aws_lc_rs::rand::fill(&mut iv).ok()?;

        let mut out = Vec::with_capacity(compact_len(encoded_header, data.len())?);
        out.extend_from_slice(encoded_header.as_bytes());
        let nonce = Nonce::assume_unique_for_key(iv);
        let tag = self.0.seal_in_place_separate_tag(nonce, Aad::from(&out), &mut data).ok()?;
        out.push(b'.');
        for part in [&iv[..], &data, tag.as_ref()] {
            out.push(b'.');
            b64::append(part, &mut out)?;
        }
        Some(out)
    }
}
