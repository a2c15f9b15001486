//! Protected headers, and the allow-lists of their values.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::{Invalid, json};
use crate::encryption::base64url;

/// A real header is a few hundred bytes, and it is parsed before anything is authenticated.
const MAX_LEN: usize = 2048;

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
pub(crate) enum Encryption {
    #[serde(rename = "A256GCM")]
    A256Gcm,
}

/// The `typ` of a message. All five may be under one key, so this is what stops one standing in for
/// another.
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
    #[serde(deserialize_with = "json::name")]
    pub alg: Algorithm,
    #[serde(rename = "enc", deserialize_with = "json::name")]
    _enc: Encryption,
    #[serde(deserialize_with = "json::name")]
    typ: Purpose,
    pub kid: Option<String>,
    pub epk: Option<EphemeralKey>,
    pub apu: Option<String>,
    pub apv: Option<String>,
    zip: Option<IgnoredAny>,
    crit: Option<IgnoredAny>,
}

#[derive(Deserialize)]
pub(crate) struct EphemeralKey {
    pub crv: String,
    pub x: String,
    pub y: Option<String>,
}

impl Header {
    pub(super) fn read(encoded: &[u8], purpose: Purpose) -> Result<Self, Invalid> {
        if encoded.len() > MAX_LEN {
            return Err(Invalid("the JWE header is too long"));
        }
        let header: Self =
            base64url::decode(encoded).and_then(|text| json::object(&text)).ok_or(Invalid(
                "the JWE header is malformed, or its alg, enc or typ is missing or not allowed",
            ))?;
        if header.zip.is_some() || header.crit.is_some() {
            return Err(Invalid("the JWE uses zip or crit"));
        }
        if header.typ != purpose {
            return Err(Invalid("the JWE has the typ of another kind of message"));
        }
        Ok(header)
    }
}
