//! From a request on the wire to the plain one that the handler sees.

use axum::body::Body;
use axum::extract::OriginalUri;
use http::Uri;
use http::header::{CONTENT_LENGTH, CONTENT_TYPE, Entry, TRANSFER_ENCODING};
use http::request::Parts;

use super::buffer::{self, Unread};
use super::envelope::{ENVELOPE_HEADER, Envelope, Part};
use super::jwe::{Invalid, Purpose};
use super::keys::ServerKey;
use super::protect::Protect;
use super::settings::Settings;
use crate::shared::message::{content_length, original_uri};
use crate::shared::problem::{Problem, ProblemKind};

/// A request extension that is present once the request's envelope has passed every check.
///
/// It shows which key was used. Anyone can use a public key, so only a shared key says anything
/// about the sender.
///
/// ```
/// use axum::Extension;
/// use sensitive_http::Verified;
///
/// async fn handler(verified: Option<Extension<Verified>>) -> &'static str {
///     if verified.is_some() { "enveloped" } else { "plain" }
/// }
/// ```
#[derive(Debug, Clone)]
pub struct Verified(ServerKey);

impl Verified {
    /// The id of the key that opened the envelope.
    ///
    /// ```
    /// fn needs_a_new_key(verified: &sensitive_http::Verified) -> bool {
    ///     verified.key_id() == "2026-01"
    /// }
    /// ```
    pub fn key_id(&self) -> &str {
        self.0.id()
    }
}

/// Checks the request, and rewrites it as the plain one.
pub(super) async fn open(
    settings: &Settings,
    protect: Protect,
    head: &mut Parts,
    body: &mut Body,
) -> Result<Envelope, Problem> {
    let too_large = || {
        Problem::new(
            ProblemKind::BodyTooLarge,
            format!("the body is over the limit of {} bytes", settings.body_limit),
        )
    };
    if content_length(&head.headers).is_some_and(|length| length > settings.body_limit as u64) {
        return Err(too_large());
    }

    // Everything that the head alone can decide comes before a byte of the body is held.
    let mut envelope = take_envelope(settings, head)?;
    let fresh_until = settings.freshness.check_time(envelope.issued)?;
    open_query(&envelope, protect, head)?;

    let mut data =
        buffer::read(body, settings.body_limit).await.map_err(|unread| match unread {
            Unread::TooLarge => too_large(),
            Unread::Broken => Problem::new(ProblemKind::UnreadableBody, "the body broke off"),
        })?;
    envelope.check_body(&data)?;
    if !data.is_empty() {
        if envelope.encrypted.contains(&Part::Body) {
            data = envelope.content_key()?.open_direct(&data, Purpose::Body)?.into();
        } else if protect.body {
            return Err(Problem::new(
                ProblemKind::EncryptionRequired,
                "this route needs the body encrypted",
            ));
        }
    }

    // Last, so that an altered copy cannot use up the id of the real request.
    settings.freshness.admit(&envelope.id, fresh_until).await?;

    match envelope.content_type.take() {
        Some(content_type) => head.headers.insert(CONTENT_TYPE, content_type),
        None => head.headers.remove(CONTENT_TYPE),
    };
    head.headers.remove(TRANSFER_ENCODING);
    if !data.is_empty() || head.headers.contains_key(CONTENT_LENGTH) {
        head.headers.insert(CONTENT_LENGTH, data.len().into());
    }
    head.extensions.insert(Verified(envelope.server_key.clone()));
    *body = data.into();
    Ok(envelope)
}

fn take_envelope(settings: &Settings, head: &mut Parts) -> Result<Envelope, Problem> {
    let Entry::Occupied(entry) = head.headers.entry(ENVELOPE_HEADER) else {
        return Err(Problem::new(
            ProblemKind::EnvelopeRequired,
            "this route needs a Sensitive-Envelope header",
        ));
    };
    if entry.iter().nth(1).is_some() {
        return Err(Invalid("the request has several envelopes").into());
    }
    let compact = entry.remove();
    Ok(Envelope::open(&settings.keys, compact.as_bytes(), &head.method, original_uri(head))?)
}

fn open_query(envelope: &Envelope, protect: Protect, head: &mut Parts) -> Result<(), Problem> {
    let Some(as_sent) = original_uri(head).query().filter(|query| !query.is_empty()) else {
        return Ok(());
    };
    if envelope.encrypted.contains(&Part::Query) {
        let compact = as_sent
            .strip_prefix("jwe=")
            .ok_or(Invalid("an encrypted query must be `jwe=` and a JWE"))?;
        let query = envelope.content_key()?.open_direct(compact.as_bytes(), Purpose::Query)?;
        let replaced = str::from_utf8(&query).ok().and_then(|query| set_query(head, query));
        Ok(replaced.ok_or(Invalid("the decrypted query is not percent-encoded"))?)
    } else if protect.query {
        Err(Problem::new(
            ProblemKind::EncryptionRequired,
            "this route needs the query string encrypted",
        ))
    } else {
        Ok(())
    }
}

/// Replaces the query wherever a handler can read it.
pub(super) fn set_query(head: &mut Parts, query: &str) -> Option<()> {
    let replace = |uri: &mut Uri| {
        let mut parts = uri.clone().into_parts();
        let target = if query.is_empty() {
            uri.path().to_owned()
        } else {
            format!("{}?{query}", uri.path())
        };
        parts.path_and_query = Some(target.try_into().ok()?);
        *uri = Uri::from_parts(parts).ok()?;
        // `Uri` drops a `#` and all after it without a word.
        (uri.query().unwrap_or_default() == query).then_some(())
    };
    if let Some(OriginalUri(original)) = head.extensions.get_mut() {
        replace(original)?;
    }
    replace(&mut head.uri)
}
