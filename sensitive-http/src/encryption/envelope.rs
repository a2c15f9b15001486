//! The header JWE that describes a request.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use aws_lc_rs::constant_time::verify_slices_are_equal;
use aws_lc_rs::digest::{SHA256, digest};
use http::{HeaderName, HeaderValue, Method, Uri};
use serde::Deserialize;
use zeroize::Zeroizing;

use super::base64url;
use super::jwe::{ContentKey, Invalid, Jwe, Purpose, json};
use super::keys::{KeySet, ServerKey};
use super::request_id::RequestId;
use crate::shared::problem::{Problem, ProblemKind};

/// The request header that holds the envelope. Browsers on another origin need it allowed.
///
/// ```
/// let cors = tower_http::cors::CorsLayer::new().allow_headers([sensitive_http::ENVELOPE_HEADER]);
/// ```
pub const ENVELOPE_HEADER: HeaderName = HeaderName::from_static("sensitive-envelope");

/// Room for the longest URI that `http` takes, once encoded.
const MAX_LEN: usize = 96 * 1024;

/// One answer for every cause, so that a client learns nothing by varying a message.
impl From<Invalid> for Problem {
    fn from(Invalid(cause): Invalid) -> Self {
        tracing::debug!(cause, "a request did not open");
        Self::new(
            ProblemKind::InvalidEnvelope,
            "the request could not be decrypted or does not match its envelope",
        )
    }
}

#[derive(Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Part {
    Body,
    Query,
}

#[derive(Deserialize)]
struct Claims {
    iat: f64,
    jti: String,
    method: String,
    target: Option<String>,
    target_digest: Option<String>,
    digest: String,
    cty: Option<String>,
    #[serde(default)]
    encrypted: Vec<Part>,
    key: Option<Zeroizing<String>>,
}

impl Claims {
    /// The target must be named, and each claim that names it must fit.
    fn are_for(&self, uri: &Uri) -> bool {
        let (path, query) = (uri.path(), uri.query().unwrap_or_default());
        let by_text = self
            .target
            .as_ref()
            .map(|target| target.split_once('?').unwrap_or((target, "")) == (path, query));
        let by_digest = self.target_digest.as_ref().map(|claimed| {
            let target = [path, if query.is_empty() { "" } else { "?" }, query].concat();
            *claimed == base64url::encode(digest(&SHA256, target.as_bytes()))
        });
        by_text.into_iter().chain(by_digest).reduce(|a, b| a && b).unwrap_or(false)
    }
}

/// An envelope that opened, and that names this request's method and target.
pub(super) struct Envelope {
    pub server_key: ServerKey,
    request_key: Option<ContentKey>,
    pub id: RequestId,
    pub issued: SystemTime,
    pub content_type: Option<HeaderValue>,
    pub encrypted: Vec<Part>,
    digest: [u8; 32],
}

impl Envelope {
    pub(super) fn open(
        keys: &KeySet,
        compact: &[u8],
        method: &Method,
        uri: &Uri,
    ) -> Result<Self, Invalid> {
        if compact.len() > MAX_LEN {
            return Err(Invalid("the envelope is too long"));
        }
        let jwe = Jwe::parse(compact, Purpose::Envelope)?;
        let key = jwe.header.kid.as_deref().and_then(|id| keys.find(id));
        let key = key.ok_or(Invalid("the envelope's kid is missing or names no key"))?;
        // The claims may hold the content key.
        Self::read(key, &Zeroizing::new(key.open(&jwe)?), method, uri)
    }

    pub(super) fn read(
        key: &ServerKey,
        claims: &[u8],
        method: &Method,
        uri: &Uri,
    ) -> Result<Self, Invalid> {
        let claims: Claims =
            json::object(claims).ok_or(Invalid("a claim is missing or has the wrong type"))?;
        if claims.method != method.as_str() {
            return Err(Invalid("the envelope is for another method"));
        }
        if !claims.are_for(uri) {
            return Err(Invalid("the envelope is for another target, or names none"));
        }
        let id = RequestId::new(claims.jti)
            .ok_or(Invalid("jti must be 16 to 64 base64url characters"))?;
        let request_key = match (key.shared_key(), claims.key) {
            (Some(_), None) => None,
            (Some(_), Some(_)) => {
                return Err(Invalid("an envelope under a shared key must not carry a key"));
            }
            (None, text) => {
                let bytes = text.and_then(base64url::decode_array::<32>).map(Zeroizing::new);
                Some(
                    bytes
                        .and_then(|bytes| ContentKey::new(&*bytes))
                        .ok_or(Invalid("key must be 32 bytes"))?,
                )
            }
        };
        let issued = Duration::try_from_secs_f64(claims.iat)
            .ok()
            .and_then(|since| UNIX_EPOCH.checked_add(since));
        Ok(Self {
            server_key: key.clone(),
            request_key,
            id,
            issued: issued.ok_or(Invalid("iat is not a time"))?,
            content_type: (claims.cty.map(HeaderValue::try_from).transpose())
                .map_err(|_| Invalid("cty is not a header value"))?,
            encrypted: claims.encrypted,
            digest: base64url::decode_array(&claims.digest)
                .ok_or(Invalid("digest is not a base64url SHA-256"))?,
        })
    }

    /// The key of this exchange's body, query, receipt and response.
    pub(super) fn content_key(&self) -> Result<&ContentKey, Invalid> {
        self.request_key
            .as_ref()
            .or(self.server_key.shared_key())
            .ok_or(Invalid("the envelope carries no key"))
    }

    /// Whether a response to this request can still be opened by a later one.
    pub(super) fn key_is_shared(&self) -> bool {
        self.request_key.is_none()
    }

    pub(super) fn check_body(&self, as_sent: &[u8]) -> Result<(), Invalid> {
        verify_slices_are_equal(digest(&SHA256, as_sent).as_ref(), &self.digest)
            .map_err(|_| Invalid("the body does not match the envelope's digest"))
    }
}

/// Feeds `data` to the parsers of an envelope, of its claims and of a body, for a fuzzer.
#[cfg(fuzzing)]
#[doc(hidden)]
pub fn fuzz_envelope(keys: &KeySet, claims_key: &ServerKey, data: &[u8]) {
    let uri = Uri::from_static("/");
    let _ = Envelope::open(keys, data, &Method::GET, &uri);
    let _ = Envelope::read(claims_key, data, &Method::GET, &uri);
    let _ = claims_key.shared_key().map(|key| key.open_direct(data, Purpose::Body));
}
