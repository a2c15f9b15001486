//! Refusals, as RFC 9457 problem details.

use std::borrow::Cow;
use std::fmt;

use axum::response::{IntoResponse, Response};
use http::header::{CACHE_CONTROL, CONTENT_TYPE};
use http::{HeaderValue, StatusCode};

/// Why a request was refused. It responds as `application/problem+json` and never holds a value
/// from the request.
///
/// ```
/// use axum::response::{IntoResponse, Response};
/// use sensitive_http::Problem;
///
/// fn with_retry_after(problem: Problem) -> Response {
///     if problem.status() == 503 {
///         return ([("retry-after", "5")], problem).into_response();
///     }
///     problem.into_response()
/// }
/// ```
#[derive(Debug, Clone)]
pub struct Problem {
    kind: ProblemKind,
    detail: Cow<'static, str>,
}

/// The class of a [`Problem`].
///
/// ```
/// assert_eq!(sensitive_http::ProblemKind::Replayed.code(), "replayed");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProblemKind {
    /// 400: the route needs an envelope and the request has none.
    EnvelopeRequired,
    /// 400: something did not decrypt or did not match the envelope. The client is never told what.
    InvalidEnvelope,
    /// 400: the body or query came in the clear on a route that needs it encrypted.
    EncryptionRequired,
    /// 400: the envelope's timestamp is outside the time window.
    Stale,
    /// 409: the request id was used before.
    Replayed,
    /// 413: the request body is over the limit.
    BodyTooLarge,
    /// 400: the request body broke off.
    UnreadableBody,
    /// 503: the replay store is full, down or too slow.
    StoreUnavailable,
    /// 500: the handler's response could not be protected, so it was withheld.
    ResponseWithheld,
    /// 415: a typed body was not sent as JSON.
    UnsupportedMediaType,
    /// 400: a typed body is not well-formed JSON.
    InvalidJson,
    /// 422: a typed body does not fit its type, or holds a token that does not decrypt.
    InvalidBody,
    /// 400: a path or query parameter does not fit its type, or is a token that does not decrypt.
    InvalidParameter,
    /// 500: the application is set up wrongly, for example with no context for a typed body.
    Misconfigured,
}

impl ProblemKind {
    /// The stable name that clients read from the problem's `code` member.
    ///
    /// ```
    /// assert_eq!(sensitive_http::ProblemKind::BodyTooLarge.code(), "body_too_large");
    /// ```
    pub const fn code(self) -> &'static str {
        self.wire().0
    }

    const fn wire(self) -> (&'static str, StatusCode) {
        match self {
            Self::EnvelopeRequired => ("envelope_required", StatusCode::BAD_REQUEST),
            Self::InvalidEnvelope => ("invalid_envelope", StatusCode::BAD_REQUEST),
            Self::EncryptionRequired => ("encryption_required", StatusCode::BAD_REQUEST),
            Self::Stale => ("stale", StatusCode::BAD_REQUEST),
            Self::Replayed => ("replayed", StatusCode::CONFLICT),
            Self::BodyTooLarge => ("body_too_large", StatusCode::PAYLOAD_TOO_LARGE),
            Self::UnreadableBody => ("unreadable_body", StatusCode::BAD_REQUEST),
            Self::StoreUnavailable => ("store_unavailable", StatusCode::SERVICE_UNAVAILABLE),
            Self::ResponseWithheld => ("response_withheld", StatusCode::INTERNAL_SERVER_ERROR),
            Self::UnsupportedMediaType => {
                ("unsupported_media_type", StatusCode::UNSUPPORTED_MEDIA_TYPE)
            }
            Self::InvalidJson => ("invalid_json", StatusCode::BAD_REQUEST),
            Self::InvalidBody => ("invalid_body", StatusCode::UNPROCESSABLE_ENTITY),
            Self::InvalidParameter => ("invalid_parameter", StatusCode::BAD_REQUEST),
            Self::Misconfigured => ("misconfigured", StatusCode::INTERNAL_SERVER_ERROR),
        }
    }
}

impl Problem {
    /// Also logs the problem, so that an operator sees it whatever becomes of the response.
    pub(crate) fn new(kind: ProblemKind, detail: impl Into<Cow<'static, str>>) -> Self {
        let problem = Self { kind, detail: detail.into() };
        if problem.status().is_server_error() {
            tracing::error!(code = kind.code(), "{problem}");
        } else {
            tracing::debug!(code = kind.code(), "{problem}");
        }
        problem
    }

    /// The class of the problem.
    ///
    /// ```
    /// use sensitive_http::{Problem, ProblemKind};
    ///
    /// fn clock_is_wrong(problem: &Problem) -> bool {
    ///     problem.kind() == ProblemKind::Stale
    /// }
    /// ```
    pub fn kind(&self) -> ProblemKind {
        self.kind
    }

    /// The status the problem responds with.
    ///
    /// ```
    /// fn is_our_fault(problem: &sensitive_http::Problem) -> bool {
    ///     problem.status().is_server_error()
    /// }
    /// ```
    pub fn status(&self) -> StatusCode {
        self.kind.wire().1
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.detail)
    }
}

impl std::error::Error for Problem {}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = self.status();
        let body = serde_json::json!({
            "type": "about:blank",
            "title": status.canonical_reason(),
            "status": status.as_u16(),
            "detail": self.detail,
            "code": self.kind.code(),
        });
        let headers = [
            (CONTENT_TYPE, HeaderValue::from_static("application/problem+json")),
            (CACHE_CONTROL, HeaderValue::from_static("no-store")),
        ];
        let mut response = (status, headers, body.to_string()).into_response();
        response.extensions_mut().insert(self);
        response
    }
}
