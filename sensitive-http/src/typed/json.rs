//! Typed JSON bodies.

use std::ops::{Deref, DerefMut};

use axum::extract::{FromRequest, OptionalFromRequest, Request};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use http::header::CONTENT_TYPE;
use http::{HeaderValue, StatusCode};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{cause, context};
use crate::shared::message::{is_json, media_type};
use crate::shared::problem::{Problem, ProblemKind};
use crate::shared::typed_bodies::{TypedBodies, TypedResponse};

/// A JSON body, like [`axum::Json`](https://docs.rs/axum/0.8/axum/struct.Json.html), read and
/// written under the context that [`ContextLayer`](crate::ContextLayer) chose.
///
/// As an extractor it also needs `Serialize`, with which [`LogLayer`](crate::LogLayer) logs the
/// masked view. A body inside `Stored` or `Plain` is sent in that view, without the caller's
/// audiences, and is still logged masked.
///
/// As a response it must become a `Response` on the request's own task, as it does when a handler
/// returns it. On a spawned task it has no context, and is answered with 500.
///
/// ```
/// use axum::{Router, body::{Body, to_bytes}, http::Request, routing::get};
/// use sensitive_core::{Context, Sensitive, Serialize};
/// use sensitive_http::{ContextLayer, SensitiveJson};
/// use tower::ServiceExt;
///
/// #[derive(Serialize, Sensitive)]
/// struct Customer {
///     #[sensitive(keep_back = 4)]
///     phone: &'static str,
/// }
///
/// # #[tokio::main] async fn main() -> Result<(), axum::BoxError> {
/// let app = Router::new()
///     .route("/", get(|| async { SensitiveJson(Customer { phone: "5550100" }) }))
///     .layer(ContextLayer::new(|_| Some(Context::new())));
///
/// let response = app.oneshot(Request::new(Body::empty())).await?;
/// assert_eq!(to_bytes(response.into_body(), 100).await?, r#"{"phone":"***0100"}"#);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Default)]
#[must_use]
pub struct SensitiveJson<T>(pub T);

impl<T: DeserializeOwned + Serialize, S: Send + Sync> FromRequest<S> for SensitiveJson<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Self, Problem> {
        let log = request.extensions().get::<TypedBodies>().cloned();
        // From here on the raw text must not be logged: only `T` knows what in it is sensitive.
        log.iter().for_each(|log| log.request().claim());

        let context = context::current()?;
        if !media_type(request.headers()).is_some_and(is_json) {
            return Err(Problem::new(
                ProblemKind::UnsupportedMediaType,
                "the content type must be application/json",
            ));
        }
        let json =
            Bytes::from_request(request, state).await.map_err(|rejection| {
                match rejection.status() {
                    StatusCode::PAYLOAD_TOO_LARGE => {
                        Problem::new(ProblemKind::BodyTooLarge, "the body is over the limit")
                    }
                    _ => Problem::new(ProblemKind::UnreadableBody, "the body broke off"),
                }
            })?;
        context.run(|| {
            let value = serde_json::from_slice(&json).map_err(|error| unreadable(&error))?;
            log.iter().for_each(|log| log.request().fill(&value, json.len()));
            Ok(Self(value))
        })
    }
}

/// `None` if the request has no content type.
impl<T: DeserializeOwned + Serialize, S: Send + Sync> OptionalFromRequest<S> for SensitiveJson<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Option<Self>, Problem> {
        if !request.headers().contains_key(CONTENT_TYPE) {
            return Ok(None);
        }
        <Self as FromRequest<S>>::from_request(request, state).await.map(Some)
    }
}

fn unreadable(error: &serde_json::Error) -> Problem {
    let place = format!("at line {}, column {}", error.line(), error.column());
    if error.is_data() {
        cause::unreadable(ProblemKind::InvalidBody, &place, &error.to_string())
    } else {
        Problem::new(ProblemKind::InvalidJson, format!("the body is not valid JSON {place}"))
    }
}

impl<T: Serialize> IntoResponse for SensitiveJson<T> {
    fn into_response(self) -> Response {
        let written = context::current().and_then(|context| {
            let json = serde_json::to_vec(&context.apply(&self.0))
                .map_err(|error| cause::unwritable(&error.to_string()))?;
            if let Some(log) = TypedBodies::current() {
                context.run(|| log.response().fill(&self.0, json.len()));
            }
            Ok(json)
        });
        let content_type = [(CONTENT_TYPE, HeaderValue::from_static("application/json"))];
        written.map(|json| (axum::Extension(TypedResponse), content_type, json)).into_response()
    }
}

impl<T> Deref for SensitiveJson<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for SensitiveJson<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// The masked view.
impl<T: Serialize> std::fmt::Debug for SensitiveJson<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("SensitiveJson").field(&sensitive_core::masked(&self.0)).finish()
    }
}
