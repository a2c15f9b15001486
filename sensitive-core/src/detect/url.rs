//! Finds the credentials in URLs.

use std::ops::Range;

use super::not_email::names_service;
use super::url_parts::{is_host, secret_part, stray_at_sign};

/// The secret part of the credentials after the `//` at `slashes`.
pub(super) fn find(text: &str, slashes: usize) -> Option<Range<usize>> {
    if !text[..slashes].ends_with(':') {
        return None;
    }
    let start = slashes + "//".len();
    let after = &text.as_bytes()[start..];
    // Stopping at the next URL keeps the time linear.
    let ends_url = |at: &usize| match after[*at] {
        b':' => after[*at..].starts_with(b"://"),
        byte => matches!(byte, 0..=b' ' | b'"' | b'<' | b'>'),
    };
    let url = &text[start..start + (0..after.len()).find(ends_url).unwrap_or(after.len())];
    memchr::memchr(b'@', url.as_bytes())?;

    let (authority, rest) = url.split_at(url.find(['/', '?', '#']).unwrap_or(url.len()));
    let may_run_on = authority.contains(':') && !is_host(authority);
    let end = match stray_at_sign(rest) {
        Some(at) if may_run_on => authority.len() + at,
        _ => authority.rfind('@')?,
    };
    let secret = secret_part(&url[..end]);
    let is_secret = !secret.is_empty() && !names_service(&text[..start], &url[..end]);
    is_secret.then(|| start + secret.start..start + secret.end)
}
