//! A small application, and ways to look at its answers.

use std::sync::LazyLock;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{OriginalUri, RawQuery};
use axum::response::IntoResponse;
use http::{HeaderMap, Request, StatusCode};
use sensitive_http::{EncryptionBuilder, EncryptionLayer, KeySet, ServerKey};
use serde_json::Value;
use tower::ServiceExt;

use crate::client::{self, Client, Draft, SHARED};

pub const SECRET: &str = r#"{"card":"4111111111111111"}"#;

pub static KEYS: LazyLock<KeySet> = LazyLock::new(|| {
    let keys = [
        ServerKey::shared("shared", &SHARED),
        ServerKey::generate_rsa("rsa"),
        ServerKey::generate_ec("ec"),
    ];
    KeySet::new(keys.map(Result::unwrap)).unwrap()
});

pub fn shared() -> Client {
    Client::Shared("shared", SHARED)
}

pub fn every_mode() -> [Client; 3] {
    [shared(), Client::public(&KEYS, "rsa"), Client::public(&KEYS, "ec")]
}

pub fn builder() -> EncryptionBuilder {
    EncryptionLayer::builder(KEYS.clone())
}

/// Answers with the body and type it was given, and reports the rest of what it saw in headers.
pub async fn echo(
    query: RawQuery,
    original: OriginalUri,
    headers: HeaderMap,
    body: Bytes,
) -> impl IntoResponse {
    let seen = |name| headers.get(name).map_or("none", |value| value.to_str().unwrap()).to_owned();
    let report = [
        ("content-type", seen("content-type")),
        ("saw-length", seen("content-length")),
        ("saw-query", query.0.unwrap_or_default()),
        ("saw-uri", original.to_string()),
    ];
    (report, body)
}

pub fn echo_app(builder: EncryptionBuilder) -> Router {
    Router::new().fallback(echo).layer(builder.build().unwrap())
}

pub fn plain(method: &str, target: &str, body: &str) -> Request<Body> {
    let request =
        Request::builder().method(method).uri(target).header("content-type", "application/json");
    request.body(body.to_owned().into()).unwrap()
}

#[derive(Debug, PartialEq)]
pub struct Answer {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

pub async fn send(app: &Router, request: Request<Body>) -> Answer {
    let (head, body) = app.clone().oneshot(request).await.unwrap().into_parts();
    let body = axum::body::to_bytes(body, usize::MAX).await.unwrap().to_vec();
    Answer { status: head.status, headers: head.headers, body }
}

impl Answer {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.body).unwrap()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    #[track_caller]
    pub fn assert_problem(&self, status: u16, code: &str) {
        assert_eq!(self.header("content-type"), Some("application/problem+json"), "{self:?}");
        let problem = self.json();
        assert_eq!((self.status.as_u16(), problem["code"].as_str()), (status, Some(code)));
        assert_eq!(problem["status"], status);
        assert!(!self.text().contains("4111"));
    }

    /// The receipt's claims, once it is shown to answer `draft`.
    #[track_caller]
    pub fn receipt(&self, draft: &Draft) -> Value {
        let compact = self
            .header("sensitive-receipt")
            .unwrap_or_else(|| panic!("no receipt: {}", self.text()));
        let (header, claims) = client::open(&draft.key, compact.as_bytes());
        let claims: Value = serde_json::from_slice(&claims).unwrap();
        assert_eq!(header["typ"], "sensitive-receipt");
        assert_eq!(claims["jti"], draft.claims["jti"]);
        assert_eq!(claims["status"], self.status.as_u16());
        claims
    }

    /// The body's protected header and plaintext, once it is shown to answer `draft`.
    #[track_caller]
    pub fn open(&self, draft: &Draft) -> (Value, Vec<u8>) {
        assert_eq!(self.header("sensitive-receipt"), None);
        assert_eq!(self.header("content-type"), Some("application/jose"));
        let (header, plaintext) = client::open(&draft.key, &self.body);
        assert_eq!(header["typ"], "sensitive-response");
        assert_eq!(header["jti"], draft.claims["jti"]);
        assert_eq!(header["status"], self.status.as_u16());
        (header, plaintext)
    }
}

/// A seeded xorshift generator.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
