//! The header JWE that ties a response with no encrypted body to its request.

use aws_lc_rs::digest::{SHA256, digest};
use http::{HeaderName, HeaderValue, StatusCode};
use serde::Serialize;

use super::base64url;
use super::envelope::Envelope;

/// The response header that ties a response with no encrypted body to its request. Browsers on
/// another origin need it exposed.
///
/// ```
/// let cors = tower_http::cors::CorsLayer::new().expose_headers([sensitive_http::RECEIPT_HEADER]);
/// ```
pub const RECEIPT_HEADER: HeaderName = HeaderName::from_static("sensitive-receipt");

const HEADER: &[u8] = br#"{"alg":"dir","enc":"A256GCM","typ":"sensitive-receipt"}"#;

#[derive(Serialize)]
struct Receipt<'a> {
    jti: &'a str,
    status: u16,
    #[serde(flatten)]
    content: Content,
}

/// What a receipt says of the body.
#[derive(Serialize)]
pub(super) enum Content {
    /// Plain bytes with this digest.
    #[serde(rename = "digest")]
    Plain(String),
    /// A 304 for the JWE that has this entity tag.
    #[serde(rename = "etag")]
    Unchanged(String),
    /// A plain stream, which cannot be digested before it is sent.
    #[serde(rename = "streamed")]
    Streamed(bool),
}

impl Content {
    pub(super) const STREAMED: Self = Self::Streamed(true);

    pub(super) fn plain(data: &[u8]) -> Self {
        Self::Plain(base64url::encode(digest(&SHA256, data)))
    }

    pub(super) fn receipt(self, envelope: &Envelope, status: StatusCode) -> Option<HeaderValue> {
        let receipt = Receipt { jti: envelope.id.as_str(), status: status.as_u16(), content: self };
        envelope
            .content_key()
            .ok()?
            .seal(HEADER, serde_json::to_vec(&receipt).ok()?)?
            .try_into()
            .ok()
    }
}
