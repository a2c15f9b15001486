//! The path of one request through the layer.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use http::StatusCode;
use http::request::Parts;
use http_body::Body as _;
use tracing::Span;

use super::entry::{Entry, Exchange, is_enabled};
use super::settings::Settings;
use super::tee::Tee;
use crate::shared::middleware::middleware;
use crate::shared::problem::Problem;
use crate::shared::typed_bodies::{CURRENT, TypedBodies, TypedResponse};

/// The service that [`LogLayer`](crate::LogLayer) makes.
///
/// ```
/// use sensitive_http::{Log, LogLayer};
/// use tower::Layer;
///
/// let service: Log<axum::Router> = LogLayer::builder().build()?.layer(axum::Router::new());
/// # Ok::<(), sensitive_http::ConfigError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Log<S> {
    pub(super) inner: S,
    pub(super) settings: Arc<Settings>,
}

middleware!(Log, serve);

async fn serve<F, E>(
    settings: Arc<Settings>,
    mut head: Parts,
    body: Body,
    next: impl FnOnce(Request) -> F,
) -> Result<Response, E>
where
    F: Future<Output = Result<Response, E>>,
{
    let Some(level) =
        settings.levels.setting(&head).into_level().filter(|level| is_enabled(*level))
    else {
        return next(Request::from_parts(head, body)).await;
    };
    // An outer log layer's slots are shared, or it would take a typed body for a raw one.
    let typed =
        head.extensions.get_or_insert_with(|| TypedBodies::new(settings.body_limit)).clone();
    let (method, route) = (head.method.clone(), head.extensions.get().cloned());
    let untyped = settings.untyped.setting(&head);
    let exchange = Exchange {
        settings,
        level,
        span: Span::current(),
        method,
        route,
        typed: typed.clone(),
        untyped,
    };

    // Held until the handler is done, because only then is it known whether a type has claimed the
    // body.
    let entry =
        Arc::new(Entry::new(exchange.clone(), None, &head.headers, body.size_hint().exact()));
    let request = Request::from_parts(head, Body::new(Tee { body, entry: Arc::clone(&entry) }));
    let handler = CURRENT.scope(typed.clone(), async { next(request).await });
    let (head, body) = handler.await?.into_parts();
    // Whatever refused the request may have read the body before a typed handler could claim it.
    if head.extensions.get::<Problem>().is_some()
        || matches!(head.status, StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN)
    {
        typed.request().claim();
    }
    drop(entry);

    if head.extensions.get::<TypedResponse>().is_some() {
        typed.response().claim();
    }
    let entry =
        Arc::new(Entry::new(exchange, Some(head.status), &head.headers, body.size_hint().exact()));
    Ok(Response::from_parts(head, Body::new(Tee { body, entry })))
}
