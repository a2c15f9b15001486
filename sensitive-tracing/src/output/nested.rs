//! Puts the JSON of `masked(&v)` in place of the string that the stock JSON formatter makes of it.

use std::any::TypeId;
use std::fmt::{self, Debug, Write};

use serde_json::{Map, Value};
use tracing_core::field::{Field, Visit};
use tracing_subscriber::field::RecordFields;
use tracing_subscriber::fmt::format::JsonFields;

use crate::fields::printed_json;

/// Field names and their JSON, in order.
pub(super) struct Nested(Vec<(&'static str, String)>);

impl Visit for Nested {
    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        self.0.extend(printed_json(value).map(|json| (field.name(), json)));
    }

    // Left to their defaults, these would format each value only to find that it is no JSON.
    fn record_bool(&mut self, _: &Field, _: bool) {}
    fn record_i64(&mut self, _: &Field, _: i64) {}
    fn record_u64(&mut self, _: &Field, _: u64) {}
    fn record_f64(&mut self, _: &Field, _: f64) {}
    fn record_str(&mut self, _: &Field, _: &str) {}
}

impl Nested {
    /// `None` if there are none, or if the field formatter `N` does not write JSON.
    pub(super) fn among<N: 'static>(fields: impl RecordFields) -> Option<Self> {
        if TypeId::of::<N>() != TypeId::of::<JsonFields>() {
            return None;
        }
        let mut nested = Self(Vec::new());
        fields.record(&mut nested);
        (!nested.0.is_empty()).then_some(nested)
    }

    /// Copies an event's line. A member cannot be matched inside a string, where its quotes would
    /// be escaped, and the event's own fields come before those of its spans.
    pub(super) fn write_line(&self, mut line: &str, out: &mut impl Write) -> fmt::Result {
        for (name, json) in &self.0 {
            let span = memchr::memchr_iter(b':', line.as_bytes()).find_map(|colon| {
                let key = line[..colon].strip_suffix('"')?;
                key.strip_suffix(name)?.strip_suffix('"')?;
                let length = quoted_length(&line[colon + 1..], json)?;
                Some(colon + 1..colon + 1 + length)
            });
            if let Some(span) = span {
                out.write_str(&line[..span.start])?;
                out.write_str(json)?;
                line = &line[span.end..];
            }
        }
        out.write_str(line)
    }

    /// Changes the object that holds a span's fields.
    pub(super) fn put_into(&self, object: &mut String) {
        let Ok(mut members) = serde_json::from_str::<Map<String, Value>>(object) else { return };
        for (name, json) in &self.0 {
            // The stock formatter parses the object for each event, and panics if it cannot. So
            // what would be too deep there stays a string.
            if let Some(member) = members.get_mut(name.strip_prefix("r#").unwrap_or(name))
                && member.as_str() == Some(json)
                && let Ok([value]) = serde_json::from_str::<[Value; 1]>(&format!("[{json}]"))
            {
                *member = value;
            }
        }
        *object = Value::Object(members).to_string();
    }
}

/// The length of the string that `text` starts with, if that string holds `json`.
fn quoted_length(text: &str, json: &str) -> Option<usize> {
    let mut rest = text.as_bytes().strip_prefix(b"\"")?;
    for byte in json.bytes() {
        rest = match rest {
            [b'\\', escaped @ (b'"' | b'\\'), rest @ ..] if *escaped == byte => rest,
            [plain, rest @ ..] if *plain == byte && !matches!(byte, b'"' | b'\\') => rest,
            _ => return None,
        };
    }
    Some(text.len() - rest.strip_prefix(b"\"")?.len())
}
