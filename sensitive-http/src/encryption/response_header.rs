//! The protected header of an encrypted response.

use http::HeaderValue;
use serde::{Serialize, Serializer};

use super::jwe::{Algorithm, Encryption, Purpose};

#[derive(Serialize)]
pub(super) struct ResponseHeader<'a> {
    pub alg: Algorithm,
    pub enc: Encryption,
    pub typ: Purpose,
    pub jti: &'a str,
    pub status: u16,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "as_text")]
    pub cty: Option<HeaderValue>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "as_text")]
    pub etag: Option<HeaderValue>,
}

fn as_text<S: Serializer>(value: &Option<HeaderValue>, out: S) -> Result<S::Ok, S::Error> {
    value.as_ref().map(|value| String::from_utf8_lossy(value.as_bytes())).serialize(out)
}
