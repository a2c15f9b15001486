//! Compact JWE (RFC 7516) with A256GCM content encryption. Key management is in `keys`.

use aws_lc_rs::aead::{AES_256_GCM, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};
use serde::de::{IgnoredAny, IntoDeserializer};
use serde::{Deserialize, Deserializer, Serialize};

use crate::b64;

const TAG_LEN: usize = 16;

/// A real header is a few hundred bytes, and it is parsed before anything is authenticated.
const MAX_HEADER_LEN: usize = 2048;

/// Why a message did not open. It goes to the server's log, never to the client.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Invalid(pub &'static str);

/// The allow-list of `alg` values: any other fails to parse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Algorithm {
    #[serde(rename = "dir")]
    Direct,
    #[serde(rename = "RSA-OAEP-256")]
    RsaOaep256,
    #[serde(rename = "ECDH-ES")]
    EcdhEs,
}

/// The allow-list of `enc` values.
#[derive(Serialize, Deserialize)]
enum Encryption {
    #[serde(rename = "A256GCM")]
    A256Gcm,
}

/// The `typ` of a message. All five may be under one key, so this is what stops one standing in for another.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Purpose {
    #[serde(rename = "sensitive-envelope")]
    Envelope,
    #[serde(rename = "sensitive-body")]
    Body,
    #[serde(rename = "sensitive-query")]
    Query,
    #[serde(rename = "sensitive-receipt")]
    Receipt,
    #[serde(rename = "sensitive-response")]
    Response,
}

/// The protected header of a message we read.
#[derive(Deserialize)]
pub(crate) struct Header {
    #[serde(deserialize_with = "from_name")]
    pub alg: Algorithm,
    #[serde(rename = "enc", deserialize_with = "from_name")]
    _enc: Encryption,
    #[serde(deserialize_with = "from_name")]
    typ: Purpose,
    pub kid: Option<String>,
    pub epk: Option<EphemeralKey>,
    pub apu: Option<String>,
    pub apv: Option<String>,
    zip: Option<IgnoredAny>,
    crit: Option<IgnoredAny>,
}

/// Reads an enum from a string. A derived `Deserialize` alone would also take `{"name": null}`.
fn from_name<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::deserialize(String::deserialize(deserializer)?.into_deserializer())
}

#[derive(Deserialize)]
pub(crate) struct EphemeralKey {
    pub crv: String,
    pub x: String,
    pub y: Option<String>,
}

/// The protected header of a message we write.
#[derive(Serialize)]
pub(crate) struct DirectHeader<'a> {
    alg: Algorithm,
    enc: Encryption,
    typ: Purpose,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub jti: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cty: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub etag: Option<&'a str>,
}

impl DirectHeader<'_> {
    pub(crate) fn new(typ: Purpose) -> Self {
        Self { alg: Algorithm::Direct, enc: Encryption::A256Gcm, typ, jti: None, cty: None, etag: None }
    }

    /// The length of the message that [`ContentKey::seal`] would write.
    pub(crate) fn sealed_len(&self, plaintext_len: usize) -> Option<usize> {
        compact_len(serde_json::to_vec(self).ok()?.len(), plaintext_len)
    }
}

fn compact_len(header_len: usize, plaintext_len: usize) -> Option<usize> {
    const DOTS: usize = 4;
    [header_len, NONCE_LEN, plaintext_len, TAG_LEN]
        .into_iter()
        .try_fold(DOTS, |total, part| total.checked_add(b64::encoded_len(part)?))
}

/// Reads a JSON object. A derived `Deserialize` alone would also take an array of the members' values.
pub(crate) fn json_object<'a, T: Deserialize<'a>>(json: &'a [u8]) -> Option<T> {
    json.trim_ascii_start().starts_with(b"{").then(|| serde_json::from_slice(json).ok())?
}

/// A well-formed message that is not yet authenticated.
pub(crate) struct Jwe<'a> {
    pub header: Header,
    pub encrypted_key: Vec<u8>,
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
        let (encoded_header, encrypted_key, iv, encoded_ciphertext) = (part()?, part()?, part()?, part()?);

        if encoded_header.len() > MAX_HEADER_LEN {
            return Err(Invalid("the JWE header is too long"));
        }
        let header: Header = json_object(&b64::decode(encoded_header).ok_or(MALFORMED)?)
            .ok_or(Invalid("the JWE header is malformed, or its alg, enc or typ is missing or not allowed"))?;
        if header.typ != purpose {
            return Err(Invalid("the JWE has the typ of another kind of message"));
        }
        if header.zip.is_some() || header.crit.is_some() {
            return Err(Invalid("the JWE uses zip or crit"));
        }
        if encrypted_key.is_empty() == (header.alg == Algorithm::RsaOaep256) {
            return Err(Invalid("the JWE's encrypted key does not fit its alg"));
        }
        Ok(Self {
            header,
            encrypted_key: b64::decode(encrypted_key).ok_or(MALFORMED)?,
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
        let mut data = b64::decode(jwe.encoded_ciphertext).ok_or(Invalid("the JWE's ciphertext is not base64url"))?;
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
    pub(crate) fn seal(&self, header: &DirectHeader<'_>, mut data: Vec<u8>) -> Option<Vec<u8>> {
        let header = serde_json::to_vec(header).ok()?;
        let mut iv = [0; NONCE_LEN];
        aws_lc_rs::rand::fill(&mut iv).ok()?;

        let mut out = Vec::with_capacity(compact_len(header.len(), data.len())?);
        b64::append(header, &mut out)?;
        let nonce = Nonce::assume_unique_for_key(iv);
        let tag = self.0.seal_in_place_separate_tag(nonce, Aad::from(&out), &mut data).ok()?;
        for part in [&[][..], &iv, &data, tag.as_ref()] {
            out.push(b'.');
            b64::append(part, &mut out)?;
        }
        Some(out)
    }
}
