//! Puts the JSON of `masked(&v)` in place of the string that the stock JSON formatter makes of it.

use std::any::TypeId;
use std::fmt::{self, Debug, Write};
use std::ops::Range;

use serde_json::{Map, Value};
use tracing_core::Event;
use tracing_core::field::{Field, Visit};
use tracing_subscriber::field::RecordFields;
use tracing_subscriber::fmt::format::JsonFields;

use crate::fields::{is_replaying_json, with_json};

/// Whether the field formatter `N` writes JSON.
pub(super) fn is_json<N: 'static>() -> bool {
    TypeId::of::<N>() == TypeId::of::<JsonFields>()
}

/// Whether the fields that `N` is being given hold something to nest.
pub(super) fn is_needed<N: 'static>() -> bool {
    is_json::<N>() && is_replaying_json()
}

/// Gives the name and the JSON of each field that has some.
struct EachJson<F>(F);

impl<F: FnMut(&str, &str)> Visit for EachJson<F> {
    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        with_json(value, &mut |json| (self.0)(field.name(), json));
    }

    // Left to their defaults, these would format each value only to find that it is no JSON.
    fn record_bool(&mut self, _: &Field, _: bool) {}
    fn record_i64(&mut self, _: &Field, _: i64) {}
    fn record_u64(&mut self, _: &Field, _: u64) {}
    fn record_f64(&mut self, _: &Field, _: f64) {}
    fn record_str(&mut self, _: &Field, _: &str) {}
}

/// Copies an event's line. A member cannot be matched inside a string, where its quotes would be
/// escaped, and the event's own fields come before those of its spans.
pub(super) fn write_line(event: &Event<'_>, mut line: &str, out: &mut impl Write) -> fmt::Result {
    let mut written = Ok(());
    event.record(&mut EachJson(|name: &str, json: &str| {
        if let Some(string) = find_string(line, name, json) {
            written = written.and(out.write_str(&line[..string.start])).and(out.write_str(json));
            line = &line[string.end..];
        }
    }));
    written.and(out.write_str(line))
}

/// Changes the object that holds a span's fields.
pub(super) fn put_into(object: &mut String, fields: impl RecordFields) {
    let Ok(mut members) = serde_json::from_str::<Map<String, Value>>(object) else { return };
    fields.record(&mut EachJson(|name: &str, json: &str| {
        // The stock formatter parses the object for each event, and panics if it cannot. So what
        // would be too deep there stays a string.
        if let Some(member) = members.get_mut(name.strip_prefix("r#").unwrap_or(name))
            && member.as_str() == Some(json)
            && let Ok([value]) = serde_json::from_str::<[Value; 1]>(&format!("[{json}]"))
        {
            *member = value;
        }
    }));
    *object = Value::Object(members).to_string();
}

/// The first string, with its quotes, that holds `json` and is the value of a member `name`.
fn find_string(line: &str, name: &str, json: &str) -> Option<Range<usize>> {
    let first = json.bytes().next().map(|byte| if byte == b'"' { b'\\' } else { byte })?;
    memchr::memchr_iter(first, line.as_bytes()).find_map(|inside| {
        let (before, text) = line.as_bytes().split_at(inside);
        before.strip_suffix(b"\":\"")?.strip_suffix(name.as_bytes())?.strip_suffix(b"\"")?;
        Some(inside - 1..inside + escaped_length(text, json)? + 1)
    })
}

/// The length of `text` up to its closing quote, if that much is `json` with its escapes.
fn escaped_length(text: &[u8], json: &str) -> Option<usize> {
    let (mut rest, mut json) = (text, json.as_bytes());
    loop {
        let same = same_and_plain(rest, json);
        (rest, json) = match (&rest[same..], &json[same..]) {
            ([b'"', ..], []) => return Some(text.len() - rest.len() + same),
            ([b'\\', escaped, rest @ ..], [byte @ (b'"' | b'\\'), json @ ..])
                if escaped == byte =>
            {
                (rest, json)
            }
            ([plain, rest @ ..], [byte, json @ ..])
                if plain == byte && !matches!(byte, b'"' | b'\\') =>
            {
                (rest, json)
            }
            _ => return None,
        };
    }
}

/// A number of bytes, up to eight, that both start with and that need no escape.
#[inline(always)]
fn same_and_plain(one: &[u8], other: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    let (Some(&one), Some(&other)) = (one.first_chunk(), other.first_chunk()) else { return 0 };
    let word = u64::from_le_bytes(one);
    // The lowest bit that this sets is in the first byte that equals `byte`.
    let equal =
        |byte: u8| (word ^ (ONES * u64::from(byte))).wrapping_sub(ONES) & !word & (ONES << 7);
    (equal(b'"') | equal(b'\\') | (word ^ u64::from_le_bytes(other))).trailing_zeros() as usize / 8
}
