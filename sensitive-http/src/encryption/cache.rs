//! Keeping caches from serving one client what was made for another.

use http::header::{CACHE_CONTROL, EXPIRES, VARY};
use http::{HeaderMap, HeaderName, HeaderValue};

use crate::message::remove_all;

/// Headers that some caches obey in preference to `Cache-Control`.
static OVERRIDES: [HeaderName; 4] = [
    EXPIRES,
    HeaderName::from_static("cdn-cache-control"),
    HeaderName::from_static("surrogate-control"),
    HeaderName::from_static("x-accel-expires"),
];

/// Keeps plain and enveloped requests for one URL apart.
pub(super) fn vary(response: &mut HeaderMap) {
    response.append(VARY, HeaderValue::from_static("sensitive-envelope"));
}

/// Each response needs its own receipt, so a copy may be kept only if it can be revalidated, and must then be.
pub(super) fn restrict(response: &mut HeaderMap, can_revalidate: bool) {
    let forbidden = response.get_all(CACHE_CONTROL).iter().any(|line| {
        line.as_bytes().split(|byte| *byte == b',').any(|word| word.trim_ascii().eq_ignore_ascii_case(b"no-store"))
    });
    let control = if can_revalidate && !forbidden { "private, no-cache" } else { "no-store" };
    response.insert(CACHE_CONTROL, HeaderValue::from_static(control));
    remove_all(response, &OVERRIDES);
    vary(response);
}
