//! Typed path and query parameters.

use std::fmt;
use std::future::poll_fn;
use std::pin::pin;

use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{FromRequestParts, Path};
use http::request::Parts;
use serde::de::DeserializeOwned;

use super::{cause, context};
use crate::shared::problem::{Problem, ProblemKind};

/// Path parameters, like [`axum::extract::Path`], read under the request's context. A token that
/// was altered, or is another tenant's, gets 400.
///
/// ```
/// use axum::{Router, routing::put};
/// use sensitive_core::{Deserialize, Sensitive};
/// use sensitive_http::SensitivePath;
///
/// #[derive(Deserialize, Sensitive)]
/// struct AccountPath {
///     #[encrypt(deterministic, label = "account.id")]
///     id: u64,
/// }
///
/// async fn close(SensitivePath(AccountPath { id }): SensitivePath<AccountPath>) {}
///
/// let app: Router = Router::new().route("/accounts/{id}", put(close));
/// ```
#[derive(Clone, Copy)]
pub struct SensitivePath<T>(pub T);

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for SensitivePath<T> {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Problem> {
        let context = context::current()?;
        // axum's reader of paths is only offered as a future, and a context covers one synchronous
        // call.
        let mut extraction = pin!(Path::from_request_parts(request, state));
        match poll_fn(|cx| context.run(|| extraction.as_mut().poll(cx))).await {
            Ok(Path(value)) => Ok(Self(value)),
            Err(rejection) if rejection.status().is_server_error() => Err(Problem::new(
                ProblemKind::Misconfigured,
                "the route's parameters do not fit the handler's type",
            )),
            Err(PathRejection::FailedToDeserializePathParams(failure)) => match failure.kind() {
                ErrorKind::Message(message) | ErrorKind::DeserializeError { message, .. } => {
                    Err(invalid("in the path", message))
                }
                _ => Err(invalid("in the path", "")),
            },
            Err(_) => Err(invalid("in the path", "")),
        }
    }
}

/// A query string, like axum's `Query`, read under the request's context.
///
/// ```
/// use sensitive_core::{Deserialize, Sensitive};
/// use sensitive_http::SensitiveQuery;
///
/// #[derive(Deserialize, Sensitive)]
/// struct Page {
///     #[encrypt(deterministic, label = "account.id")]
///     after: Option<u64>,
/// }
///
/// async fn list(SensitiveQuery(page): SensitiveQuery<Page>) {}
///
/// let app: axum::Router = axum::Router::new().route("/accounts", axum::routing::get(list));
/// ```
#[derive(Clone, Copy)]
pub struct SensitiveQuery<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequestParts<S> for SensitiveQuery<T> {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, Problem> {
        let query = request.uri.query().unwrap_or_default();
        context::current()?
            .run(|| serde_urlencoded::from_str(query))
            .map(Self)
            .map_err(|error| invalid("in the query", &error.to_string()))
    }
}

fn invalid(place: &str, message: &str) -> Problem {
    cause::unreadable(ProblemKind::InvalidParameter, place, message)
}

impl<T> fmt::Debug for SensitivePath<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SensitivePath").finish_non_exhaustive()
    }
}

impl<T> fmt::Debug for SensitiveQuery<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SensitiveQuery").finish_non_exhaustive()
    }
}
