//! CORS preflights, which a browser sends with no envelope.
//!
//! Anyone can dress a request as a preflight, so only what CORS needs crosses the layer, in either
//! direction.

use axum::body::Body;
use axum::response::Response;
use http::header::{ACCESS_CONTROL_REQUEST_METHOD, ALLOW, HOST, ORIGIN, VARY};
use http::request::Parts;
use http::{HeaderMap, HeaderName, Method, Request};

use super::request::set_query;

pub(super) fn is_preflight(request: &Parts) -> bool {
    request.method == Method::OPTIONS
        && request.headers.contains_key(ORIGIN)
        && request.headers.contains_key(ACCESS_CONTROL_REQUEST_METHOD)
}

pub(super) fn bare_request(mut head: Parts) -> Option<Request<Body>> {
    if head.uri.query().is_some() {
        set_query(&mut head, "")?;
    }
    head.headers = cors_headers(&head.headers, &[ORIGIN, HOST]);
    Some(Request::from_parts(head, Body::empty()))
}

pub(super) fn bare_response(response: Response) -> Response {
    let (mut head, _) = response.into_parts();
    head.headers = cors_headers(&head.headers, &[VARY, ALLOW]);
    Response::from_parts(head, Body::empty())
}

fn cors_headers(headers: &HeaderMap, also: &[HeaderName]) -> HeaderMap {
    headers
        .iter()
        .filter(|(name, _)| name.as_str().starts_with("access-control-") || also.contains(name))
        .map(|(name, value)| (name.clone(), value.clone()))
        .collect()
}
