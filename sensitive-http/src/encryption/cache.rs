//! Keeping caches from serving one client what was made for another.

use http::header::{CACHE_CONTROL, EXPIRES, VARY};
use http::{HeaderMap, HeaderName, HeaderValue};

use crate::shared::message::remove_all;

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

/// Each response must name its own request, so a copy may be kept only if it can be revalidated,
/// and must then be.
pub(super) fn restrict(response: &mut HeaderMap, can_revalidate: bool) {
    let may_store = can_revalidate && !has_directive(response, "no-store");
    // A proxy that recodes a body breaks its digest, and one that compresses a stream holds it up.
    let directives = match (may_store, has_directive(response, "no-transform")) {
        (true, false) => "private, no-cache",
        (true, true) => "private, no-cache, no-transform",
        (false, false) => "no-store",
        (false, true) => "no-store, no-transform",
    };
    response.insert(CACHE_CONTROL, HeaderValue::from_static(directives));
    if may_store {
        vary(response);
    }
    remove_all(response, &OVERRIDES);
}

fn has_directive(response: &HeaderMap, name: &str) -> bool {
    let lines = response.get_all(CACHE_CONTROL).into_iter();
    let mut directives = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b','));
    directives.any(|directive| directive.trim_ascii().eq_ignore_ascii_case(name.as_bytes()))
}
