//! Reading, opening and sealing the five-part form.

use aws_lc_rs::aead::{AES_256_GCM, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};

use super::{Algorithm, Header, Invalid, Purpose};
use crate::encryption::base64url;

const TAG_LEN: usize = 16;

/// The length of the message that [`ContentKey::seal`] writes.
pub(crate) fn compact_len(header: &[u8], plaintext_len: usize) -> Option<usize> {
    const DOTS: usize = 4;
    [header.len(), NONCE_LEN, plaintext_len, TAG_LEN]
        .into_iter()
        .try_fold(DOTS, |total, part| total.checked_add(base64url::encoded_len(part)?))
}

/// A well-formed message that is not yet authenticated.
pub(crate) struct Jwe<'a> {
    pub header: Header,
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
        let [encoded_header, encrypted_key, iv, encoded_ciphertext, tag] =
            split(compact).ok_or(MALFORMED)?;

        let header = Header::read(encoded_header, purpose)?;
        if encrypted_key.is_empty() == (header.alg == Algorithm::RsaOaep256) {
            return Err(Invalid("the JWE's encrypted key does not fit its alg"));
        }
        Ok(Self {
            header,
            encrypted_key,
            encoded_header,
            iv: base64url::decode_array(iv).ok_or(MALFORMED)?,
            encoded_ciphertext,
            tag: base64url::decode_array(tag).ok_or(MALFORMED)?,
        })
    }
}

/// The long ciphertext is not searched: a stray dot in it fails as base64url.
fn split(compact: &[u8]) -> Option<[&[u8]; 5]> {
    let is_dot = |byte: &u8| *byte == b'.';
    let mut back = compact.rsplitn(2, is_dot);
    let (tag, mut front) = (back.next()?, back.next()?.splitn(4, is_dot));
    Some([front.next()?, front.next()?, front.next()?, front.next()?, tag])
}

/// An A256GCM key.
pub(crate) struct ContentKey(LessSafeKey);

impl ContentKey {
    pub(crate) fn new(bytes: &[u8]) -> Option<Self> {
        UnboundKey::new(&AES_256_GCM, bytes).ok().map(|key| Self(LessSafeKey::new(key)))
    }

    pub(crate) fn open(&self, jwe: &Jwe<'_>) -> Result<Vec<u8>, Invalid> {
        let mut data = base64url::decode(jwe.encoded_ciphertext)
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
    pub(crate) fn seal(&self, header: &[u8], mut data: Vec<u8>) -> Option<Vec<u8>> {
        let mut iv = [0; NONCE_LEN];
        aws_lc_rs::rand::fill(&mut iv).ok()?;

        let mut out = vec![b'.'; compact_len(header, data.len())?];
        let mut end = base64url::write(header, &mut out)?;
        let nonce = Nonce::assume_unique_for_key(iv);
        let tag =
            self.0.seal_in_place_separate_tag(nonce, Aad::from(&out[..end]), &mut data).ok()?;
        // Each part follows a dot, and the first, the encrypted key, is empty.
        end += 1;
        for part in [&iv[..], &data, tag.as_ref()] {
            end += 1 + base64url::write(part, out.get_mut(end + 1..)?)?;
        }
        Some(out)
    }
}
