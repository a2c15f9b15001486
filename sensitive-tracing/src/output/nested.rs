//! Puts the JSON of `masked(&v)` in place of the string that the stock JSON formatter makes of it.

use std::any::TypeId;
use std::fmt::{self, Debug, Write};

use serde_json::{Map, Value};
use tracing_core::Field;
use tracing_subscriber::field::RecordFields;
use tracing_subscriber::fmt::format::JsonFields;

use crate::fields::printed_json;

/// Field names and their JSON, in order.
pub(super) struct Nested(Vec<(&'static str, String)>);

impl Nested {
    /// `None` if there are none, or if the field formatter `N` does not write JSON.
    pub(super) fn among<N: 'static>(fields: impl RecordFields) -> Option<Self> {
        if TypeId::of::<N>() != TypeId::of::<JsonFields>() {
            return None;
        }
        let mut nested = Vec::new();
        fields.record(&mut |field: &Field, value: &dyn Debug| {
            nested.extend(printed_json(value).map(|json| (field.name(), json)));
        });
        (!nested.is_empty()).then_some(Self(nested))
    }

    /// Copies an event's line. A member cannot be matched inside a string, where its quotes would
    /// be escaped, and the event's own fields come before those of its spans.
    pub(super) fn write_line(&self, mut line: &str, out: &mut impl Write) -> fmt::Result {
        let quoted = |text: &str| serde_json::to_string(text).map_err(|_| fmt::Error);
        for (name, json) in &self.0 {
            let (key, string) = (quoted(name)? + ":", quoted(json)?);
            let mut values = line.match_indices(&key).map(|(at, _)| at + key.len());
            if let Some(at) = values.find(|&at| line[at..].starts_with(&string)) {
                out.write_str(&line[..at])?;
                out.write_str(json)?;
                line = &line[at + string.len()..];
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
