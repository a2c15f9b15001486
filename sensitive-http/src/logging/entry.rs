//! One log event, written when the last holder of it lets go.

use std::sync::{Arc, Mutex, PoisonError};

use axum::extract::MatchedPath;
use http::{HeaderMap, Method, StatusCode};
use sensitive_core::Context;
use tracing::{Level, Span};

use super::form;
use super::settings::{Settings, Untyped};
use crate::shared::message::{content_length, is_json, media_type};
use crate::shared::typed_bodies::{TypedBodies, View};

/// Expands a `tracing` macro at a level chosen at run time.
macro_rules! at_level {
    ($level:expr, $macro:ident $(, $($rest:tt)*)?) => {
        match $level {
            Level::ERROR => tracing::$macro!(target: "sensitive_http::body", Level::ERROR $(, $($rest)*)?),
            Level::WARN => tracing::$macro!(target: "sensitive_http::body", Level::WARN $(, $($rest)*)?),
            Level::INFO => tracing::$macro!(target: "sensitive_http::body", Level::INFO $(, $($rest)*)?),
            Level::DEBUG => tracing::$macro!(target: "sensitive_http::body", Level::DEBUG $(, $($rest)*)?),
            _ => tracing::$macro!(target: "sensitive_http::body", Level::TRACE $(, $($rest)*)?),
        }
    };
}

pub(super) fn is_enabled(level: Level) -> bool {
    at_level!(level, event_enabled)
}

/// What a request's entry and its response's have in common.
#[derive(Clone)]
pub(super) struct Exchange {
    pub settings: Arc<Settings>,
    pub level: Level,
    pub span: Span,
    pub method: Method,
    /// The route's pattern. The path itself can hold personal data.
    pub route: Option<MatchedPath>,
    pub typed: TypedBodies,
    pub untyped: Untyped,
}

/// How an untyped body is read for the rules.
#[derive(Clone, Copy)]
enum Syntax {
    Json,
    Form,
}

impl Exchange {
    fn loggable_syntax(&self, media_type: &str) -> Option<Syntax> {
        let rules =
            self.settings.rules.as_ref().filter(|_| self.untyped == Untyped::ThroughRules)?;
        if is_json(media_type) {
            return Some(Syntax::Json);
        }
        // Paths alone were written for some JSON, and would let a login form through.
        let is_form = media_type.eq_ignore_ascii_case("application/x-www-form-urlencoded");
        (is_form && rules.has_names_or_scan()).then_some(Syntax::Form)
    }
}

pub(super) struct Entry {
    exchange: Exchange,
    /// `None` for a request.
    status: Option<StatusCode>,
    media_type: Option<String>,
    /// `None` if the body may be logged only once a type claims it.
    syntax: Option<Syntax>,
    declared_len: Option<u64>,
    passed: Mutex<Passed>,
}

/// What has gone by of the body.
#[derive(Default)]
struct Passed {
    len: u64,
    /// Kept only while it could still be logged.
    text: Option<Vec<u8>>,
    ended: bool,
}

impl Entry {
    pub(super) fn new(
        exchange: Exchange,
        status: Option<StatusCode>,
        headers: &HeaderMap,
        len: Option<u64>,
    ) -> Self {
        let media_type = media_type(headers).filter(|name| is_media_type(name));
        let syntax = media_type.and_then(|name| exchange.loggable_syntax(name));
        Self {
            exchange,
            status,
            media_type: media_type.map(str::to_owned),
            syntax,
            declared_len: len.or_else(|| content_length(headers)),
            passed: Mutex::new(Passed { text: syntax.map(|_| Vec::new()), ..Passed::default() }),
        }
    }

    pub(super) fn saw(&self, data: &[u8], ended: bool) {
        let mut passed = self.passed.lock().unwrap_or_else(PoisonError::into_inner);
        passed.len += data.len() as u64;
        passed.ended |= ended;
        if passed.len > self.exchange.settings.body_limit as u64 {
            passed.text = None;
        } else if let Some(text) = &mut passed.text {
            text.extend_from_slice(data);
        }
    }

    fn body(&self, raw: Option<Vec<u8>>) -> Option<String> {
        let Exchange { settings, typed, .. } = &self.exchange;
        let slot = if self.status.is_some() { typed.response() } else { typed.request() };
        let json = match &*slot.view() {
            View::Raw => match self.syntax? {
                Syntax::Json => raw?,
                Syntax::Form => form::to_json(&raw?)?,
            },
            View::Withheld => return None,
            View::Masked(json) => json.clone(),
        };
        // Rules apply to a masked view too, as its type may hold free-form JSON.
        let json = match &settings.rules {
            Some(rules) => Context::masked().run(|| rules.protect_json(&json)).ok()?,
            None => json,
        };
        // In valid JSON these can only be layout, and they would split the log line.
        Some(String::from_utf8(json).ok()?.replace(['\n', '\r', '\t'], ""))
    }
}

/// The header is the sender's to fill, so anything that is not a type name stays out of the log.
fn is_media_type(name: &str) -> bool {
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_alphanumeric())
            && word.len() <= 127
            && word.chars().all(|c| c.is_ascii_alphanumeric() || "+-._".contains(c))
    };
    name.split_once('/').is_some_and(|(kind, subtype)| is_word(kind) && is_word(subtype))
}

impl Drop for Entry {
    fn drop(&mut self) {
        let Passed { len, text, ended } =
            std::mem::take(self.passed.get_mut().unwrap_or_else(PoisonError::into_inner));
        // A server stops polling a body once the declared length has gone by.
        let ended = ended || self.declared_len == Some(len);
        let body = self.body(text.filter(|_| ended));
        let Exchange { level, span, method, route, .. } = &self.exchange;
        let _entered = span.enter();
        at_level!(
            *level,
            event,
            method = method.as_str(),
            route = route.as_ref().map(MatchedPath::as_str),
            status = self.status.map(|status| status.as_u16()),
            content_type = self.media_type.as_deref(),
            length = if ended { Some(len) } else { self.declared_len.or((len > 0).then_some(len)) },
            body = body.as_deref().map(tracing::field::display),
            "{}",
            if self.status.is_some() { "response" } else { "request" }
        );
    }
}
