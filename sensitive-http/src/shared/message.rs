//! Readings of an HTTP message that the layers have in common.

use axum::extract::OriginalUri;
use http::header::{CONTENT_LENGTH, CONTENT_TYPE};
use http::request::Parts;
use http::{HeaderMap, HeaderName, Uri};

/// The URI before any nested router stripped its prefix.
pub(crate) fn original_uri(request: &Parts) -> &Uri {
    request.extensions.get::<OriginalUri>().map_or(&request.uri, |original| &original.0)
}

pub(crate) fn content_length(headers: &HeaderMap) -> Option<u64> {
    headers.get(CONTENT_LENGTH)?.to_str().ok()?.parse().ok()
}

/// The content type without its parameters.
pub(crate) fn media_type(headers: &HeaderMap) -> Option<&str> {
    let essence = headers.get(CONTENT_TYPE)?.as_bytes().split(|byte| *byte == b';').next()?;
    Some(str::from_utf8(essence).ok()?.trim())
}

pub(crate) fn remove_all(headers: &mut HeaderMap, names: &[HeaderName]) {
    for name in names {
        headers.remove(name);
    }
}

pub(crate) fn is_json(media_type: &str) -> bool {
    media_type.split_once('/').is_some_and(|(kind, subtype)| {
        let syntax = subtype.rsplit('+').next().unwrap_or(subtype);
        kind.eq_ignore_ascii_case("application") && syntax.eq_ignore_ascii_case("json")
    })
}
