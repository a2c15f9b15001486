//! Puts the JSON of `masked(&v)` in place of the string that the stock JSON formatter makes of it.

use std::any::TypeId;
use std::fmt::Debug;
use std::ops::Range;

use serde_json::{Map, Value};
use tracing_core::Event;
use tracing_core::field::{Field, Visit};
use tracing_subscriber::field::RecordFields;
use tracing_subscriber::fmt::format::JsonFields;

use crate::fields::{STAND_IN, Shown, with_json};

/// Whether the field formatter `N` writes JSON.
pub(super) fn is_json<N: 'static>() -> bool {
    TypeId::of::<N>() == TypeId::of::<JsonFields>()
}

/// Whether the fields that `N` is being given hold something to nest.
pub(super) fn is_needed<N: 'static>() -> bool {
    is_json::<N>() && Shown::now() != Shown::Nothing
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

/// Appends a copy of an event's line with its JSON nested. Gives whether all of it was found.
///
/// A member cannot be matched inside a string, where its quotes would be escaped, and the event's
/// own fields come before those of its spans.
pub(super) fn append_line(line: &mut String, event: &Event<'_>, shown: Shown) -> bool {
    let (mut rest, mut is_all_found) = (0..line.len(), true);
    event.record(&mut EachJson(|name: &str, json: &str| {
        let held = if shown == Shown::StandIn { STAND_IN } else { json };
        match find_string(&line.as_bytes()[rest.clone()], name, held) {
            Some(string) => {
                line.extend_from_within(rest.start..rest.start + string.start);
                line.push_str(json);
                rest.start += string.end;
            }
            None => is_all_found = false,
        }
    }));
    line.extend_from_within(rest);
    is_all_found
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

/// The first string, with its quotes, that holds `held` and is the value of a member `name`.
fn find_string(line: &[u8], name: &str, held: &str) -> Option<Range<usize>> {
    let first = held.bytes().next().map(|byte| if byte == b'"' { b'\\' } else { byte })?;
    memchr::memchr_iter(first, line).find_map(|inside| {
        let (before, mut rest) = line.split_at(inside);
        before.strip_suffix(b"\":\"")?.strip_suffix(name.as_bytes())?.strip_suffix(b"\"")?;
        for byte in held.bytes() {
            if matches!(byte, b'"' | b'\\') {
                rest = rest.strip_prefix(b"\\")?;
            }
            rest = rest.strip_prefix(&[byte])?;
        }
        Some(inside - 1..line.len() - rest.strip_prefix(b"\"")?.len())
    })
}
