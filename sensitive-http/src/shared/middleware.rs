//! The tower plumbing that all the layers have in common.

use std::pin::Pin;

use axum::BoxError;
use axum::body::Body;
use axum::response::Response;
use bytes::Bytes;
use futures_util::TryFutureExt;
use http::Request;
use tower_service::Service;

pub(crate) type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;

/// Calls a service that is ready.
pub(crate) fn call<S, B>(
    mut service: S,
    request: Request<Body>,
) -> impl Future<Output = Result<Response, S::Error>>
where
    S: Service<Request<Body>, Response = Response<B>>,
    B: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    service.call(request).map_ok(|response| response.map(Body::new))
}

/// Implements `Service` for a type with `inner` and `settings` fields, given its
/// `async fn(settings, head, body, next)`.
macro_rules! middleware {
    ($service:ident, $serve:path) => {
        impl<S, RequestBody, ResponseBody> tower_service::Service<http::Request<RequestBody>>
            for $service<S>
        where
            S: tower_service::Service<
                    http::Request<axum::body::Body>,
                    Response = http::Response<ResponseBody>,
                >,
            S: Clone + Send + 'static,
            S::Future: Send,
            RequestBody:
                http_body::Body<Data = bytes::Bytes, Error: Into<axum::BoxError>> + Send + 'static,
            ResponseBody:
                http_body::Body<Data = bytes::Bytes, Error: Into<axum::BoxError>> + Send + 'static,
        {
            type Response = axum::response::Response;
            type Error = S::Error;
            type Future = $crate::shared::middleware::BoxFuture<Result<Self::Response, S::Error>>;

            fn poll_ready(
                &mut self,
                cx: &mut std::task::Context<'_>,
            ) -> std::task::Poll<Result<(), S::Error>> {
                self.inner.poll_ready(cx)
            }

            fn call(&mut self, request: http::Request<RequestBody>) -> Self::Future {
                // Readiness belongs to the instance that was polled, so that is the one to take.
                let fresh = self.inner.clone();
                let ready = std::mem::replace(&mut self.inner, fresh);
                let next = move |request| $crate::shared::middleware::call(ready, request);
                let (head, body) = request.into_parts();
                Box::pin($serve(self.settings.clone(), head, axum::body::Body::new(body), next))
            }
        }
    };
}

pub(crate) use middleware;
