//! The path of one request through the layer.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use http::request::Parts;

use super::envelope::ENVELOPE_HEADER;
use super::jwe::Invalid;
use super::response::Reply;
use super::settings::Settings;
use super::{cache, preflight, request};
use crate::shared::middleware::middleware;

/// The service that [`EncryptionLayer`](crate::EncryptionLayer) makes.
///
/// ```
/// use sensitive_http::{Encryption, EncryptionLayer, KeySet, ServerKey};
/// use tower::Layer;
///
/// let layer = EncryptionLayer::builder(KeySet::new([ServerKey::generate_ec("2026-01")?])?).build()?;
/// let service: Encryption<axum::Router> = layer.layer(axum::Router::new());
/// # Ok::<(), sensitive_http::ConfigError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Encryption<S> {
    pub(super) inner: S,
    pub(super) settings: Arc<Settings>,
}

middleware!(Encryption, serve);

async fn serve<F, E>(
    settings: Arc<Settings>,
    mut head: Parts,
    mut body: Body,
    next: impl FnOnce(Request) -> F,
) -> Result<Response, E>
where
    F: Future<Output = Result<Response, E>>,
{
    let Some(protect) = settings.enabled.then(|| settings.routes.setting(&head)).flatten() else {
        return next(Request::from_parts(head, body)).await;
    };

    if !head.headers.contains_key(ENVELOPE_HEADER) {
        if settings.tolerant || !(settings.required)(&head) {
            let mut response = next(Request::from_parts(head, body)).await?;
            cache::vary(response.headers_mut());
            return Ok(response);
        }
        if settings.pass_preflights && preflight::is_preflight(&head) {
            return match preflight::bare_request(head) {
                Some(request) => next(request).await.map(preflight::bare_response),
                None => {
                    Ok((settings.on_error)(Invalid("the preflight's target is malformed").into()))
                }
            };
        }
    }

    let reply = match request::open(&settings, protect, &mut head, &mut body).await {
        Ok(envelope) => Reply::prepare(envelope, protect, &mut head),
        Err(problem) => return Ok((settings.on_error)(problem)),
    };
    let (mut head, mut body) = next(Request::from_parts(head, body)).await?.into_parts();
    Ok(match reply.finish(&settings, &mut head, &mut body).await {
        Ok(()) => Response::from_parts(head, body),
        Err(problem) => (settings.on_error)(problem),
    })
}
