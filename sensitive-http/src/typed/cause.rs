//! What may be repeated of a serde error.
//!
//! serde's messages, and those of users' own impls, quote the input. Core's never do.

use sensitive_core::{Error, ErrorKind};

use crate::shared::problem::{Problem, ProblemKind};

fn quoted_after<'a>(prefix: &str, message: &'a str) -> Option<&'a str> {
    Some(message.strip_prefix(prefix)?.strip_prefix('`')?.split_once('`')?.0)
}

/// The problem for input that did not fit its type. `place` says where, as in "in the query".
pub(super) fn unreadable(kind: ProblemKind, place: &str, message: &str) -> Problem {
    if let Some(error) = Error::behind(message)
        && let Some(field) = error.field()
    {
        if matches!(error.kind(), ErrorKind::NoKey | ErrorKind::BadKey | ErrorKind::BadRule) {
            tracing::error!(cause = %error, "a request could not be read");
            return Problem::new(
                ProblemKind::Misconfigured,
                "the server lacks a key or a rule to read the request with",
            );
        }
        // The client is not told why a token failed.
        tracing::debug!(cause = %error, "a protected field was refused");
        return Problem::new(kind, format!("the field `{field}` {place} is not valid"));
    }
    match quoted_after("missing field ", message) {
        Some(field) => Problem::new(kind, format!("the field `{field}` is missing {place}")),
        None => Problem::new(kind, format!("a value {place} does not fit its type")),
    }
}

pub(super) fn unwritable(message: &str) -> Problem {
    if let Some(error) = Error::behind(message) {
        tracing::error!(cause = %error, "a response could not be written");
    }
    Problem::new(ProblemKind::Misconfigured, "the response could not be serialized")
}
