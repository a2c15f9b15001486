//! What may be repeated of a serde error.
//!
//! serde's messages, and those of users' own impls, quote the input. Core's never do, but reach us
//! only as text, so they are recognized by how they start.

use crate::{Problem, ProblemKind};

/// The protected field that `message` is about, if it is one of core's.
fn protected_field(message: &str) -> Option<&str> {
    quoted_after("field ", message)
}

fn quoted_after<'a>(prefix: &str, message: &'a str) -> Option<&'a str> {
    Some(message.strip_prefix(prefix)?.strip_prefix('`')?.split_once('`')?.0)
}

/// The problem for input that did not fit its type. `place` says where, as in "in the query".
pub(super) fn unreadable(kind: ProblemKind, place: &str, message: &str) -> Problem {
    if let Some(field) = protected_field(message) {
        if [": no key is set", ": no id key is set"].iter().any(|cause| message.contains(cause)) {
            tracing::error!(cause = message, "a request could not be read");
            return Problem::new(
                ProblemKind::Misconfigured,
                "the server has no key to read the request with",
            );
        }
        // The client is not told why a token failed.
        tracing::debug!(cause = message, "a protected field was refused");
        return Problem::new(kind, format!("the field `{field}` {place} is not valid"));
    }
    match quoted_after("missing field ", message) {
        Some(field) => Problem::new(kind, format!("the field `{field}` is missing {place}")),
        None => Problem::new(kind, format!("a value {place} does not fit its type")),
    }
}

pub(super) fn unwritable(message: &str) -> Problem {
    if protected_field(message).is_some() {
        tracing::error!(cause = message, "a response could not be written");
    }
    Problem::new(ProblemKind::Misconfigured, "the response could not be serialized")
}
