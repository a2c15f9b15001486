//! Ranges. Part of a JWE is of no use, but a page of items is a whole body like any other.

use http::header::{CONTENT_RANGE, IF_RANGE, RANGE};
use http::{HeaderMap, HeaderValue, StatusCode, response};

use crate::shared::message::remove_all;

fn counts_bytes(range: &HeaderValue) -> bool {
    let unit = range.as_bytes().trim_ascii().split(|byte| matches!(byte, b'=' | b' ')).next();
    unit.is_some_and(|unit| unit.eq_ignore_ascii_case(b"bytes"))
}

/// Makes a request for some bytes into one for all.
pub(super) fn ask_for_all_bytes(request: &mut HeaderMap) {
    if !request.contains_key(RANGE) || request.get_all(RANGE).iter().any(counts_bytes) {
        remove_all(request, &[RANGE, IF_RANGE]);
    }
}

/// A 206 with no `Content-Range` holds several ranges of bytes.
pub(super) fn is_some_bytes(response: &response::Parts) -> bool {
    response.status == StatusCode::PARTIAL_CONTENT
        && response.headers.get(CONTENT_RANGE).is_none_or(counts_bytes)
}
