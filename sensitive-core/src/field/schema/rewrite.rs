//! Turns the JSON Schema of a field's type into that of what its rule writes.

use serde_json::{Value, json};

use super::Definitions;

#[derive(Clone, Copy)]
pub enum Output {
    /// One value of this JSON type in place of the whole.
    Whole(&'static str),
    TextLeaves,
    TextOrOwnLeaves,
    RoundedLeaves,
    /// Integers from 0 up to this, if the limit is known and JSON Schema can state it.
    Ids(Option<u64>),
    /// The members of a flattened field, which can all be absent.
    Optional,
    /// What the user's own override says.
    Stated,
}

#[derive(Clone, Copy)]
pub struct Rewrite {
    pub output: Output,
    pub map_keys: bool,
    /// Whether the value itself must fit too, because an audience sees it or a client sends it.
    pub or_own: bool,
}

impl Rewrite {
    pub(super) fn apply(self, own: &Value, definitions: &Definitions) -> Value {
        if matches!(self.output, Output::Stated) {
            return own.clone();
        }
        let written = Rewriter { how: self, definitions, open: Vec::new() }.schema(own);
        let is_all_text = own["type"] == "string" && written["type"] == "string";
        match (self.or_own, is_all_text) {
            (true, false) => json!({ "anyOf": [written, own] }),
            // Any text fits, but a client still needs to be told that this one is a date.
            (true, true) if own["format"].is_string() => {
                json!({ "type": "string", "anyOf": [own, written] })
            }
            _ => written,
        }
    }
}

struct Rewriter<'a> {
    how: Rewrite,
    definitions: &'a Definitions,
    /// The references being followed, since a type can contain itself.
    open: Vec<&'a str>,
}

impl<'a> Rewriter<'a> {
    fn schema(&mut self, own: &'a Value) -> Value {
        if let Some(reference) = own["$ref"].as_str() {
            return self.follow(reference);
        }
        let alternatives = own["anyOf"].as_array().or(own["oneOf"].as_array());
        if let Output::Whole(kind) = self.how.output {
            let nullable = self.may_be_null(own, alternatives);
            return json!({ "type": if nullable { json!([kind, "null"]) } else { json!(kind) } });
        }
        let mut parts: Vec<_> = self.typed(own).into_iter().collect();
        parts.extend(own["allOf"].as_array().into_iter().flatten().map(|part| self.schema(part)));
        if let Some(alternatives) = alternatives {
            // Variants that differed only in their leaves are now alike, so `oneOf` would fail.
            let mut distinct = Vec::new();
            for alternative in alternatives.iter().map(|alternative| self.schema(alternative)) {
                if !distinct.contains(&alternative) {
                    distinct.push(alternative);
                }
            }
            parts.push(combined("anyOf", distinct));
        }
        combined("allOf", parts)
    }

    fn follow(&mut self, reference: &'a str) -> Value {
        let name = reference.rsplit('/').next().unwrap_or(reference);
        let definition = self.definitions.get(name).filter(|_| !self.open.contains(&reference));
        self.open.push(reference);
        let written = self.schema(definition.unwrap_or(&Value::Null));
        self.open.pop();
        written
    }

    fn may_be_null(&mut self, own: &'a Value, alternatives: Option<&'a Vec<Value>>) -> bool {
        match alternatives {
            Some(alternatives) => {
                alternatives.iter().any(|one| self.schema(one)["type"].is_array())
            }
            None if own["type"].is_null() => own["allOf"].is_null(),
            None => types(own).any(|kind| kind == "null"),
        }
    }

    /// What `own` says by its `type`, with no limit that the rule could break.
    fn typed(&mut self, own: &'a Value) -> Option<Value> {
        let mut kinds = Vec::new();
        for kind in types(own).flat_map(|kind| self.written_types(kind)).flatten() {
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        let mut written = match kinds.as_slice() {
            [] => return None,
            [kind] => json!({ "type": kind }),
            kinds => json!({ "type": kinds }),
        };
        if kinds.contains(&"object") {
            self.members(own, &mut written);
        }
        if kinds.contains(&"array") {
            self.items(own, &mut written);
        }
        if let (Output::Ids(most), true) = (self.how.output, kinds.contains(&"integer")) {
            copy(own, &["format"], &mut written);
            written["minimum"] = 0.into();
            most.into_iter().for_each(|most| written["maximum"] = most.into());
        }
        Some(written)
    }

    fn written_types(&self, kind: &'a str) -> [Option<&'a str>; 2] {
        match (self.how.output, kind) {
            (_, "null" | "object" | "array")
            | (Output::Ids(_) | Output::Optional, _)
            | (Output::RoundedLeaves, "number" | "integer") => [Some(kind), None],
            (Output::TextOrOwnLeaves, _) => [Some("string"), Some(kind)],
            _ => [Some("string"), None],
        }
    }

    fn members(&mut self, own: &'a Value, written: &mut Value) {
        for (name, member) in own["properties"].as_object().into_iter().flatten() {
            written["properties"][name] = self.schema(member);
        }
        // A map with integer keys has its values under a pattern.
        let by_pattern = own["patternProperties"].as_object().and_then(|map| map.values().next());
        if let Some(values) =
            by_pattern.or(own.get("additionalProperties").filter(|v| v.is_object()))
        {
            written["additionalProperties"] = self.schema(values);
        }
        if !self.how.map_keys && !matches!(self.how.output, Output::Optional) {
            copy(own, &["required"], written);
        }
    }

    fn items(&mut self, own: &'a Value, written: &mut Value) {
        written["items"] = json!({});
        for key in ["items", "prefixItems"] {
            match &own[key] {
                Value::Array(items) => {
                    written[key] = items.iter().map(|item| self.schema(item)).collect()
                }
                item @ Value::Object(_) => written[key] = self.schema(item),
                _ => {}
            }
        }
        copy(own, &["minItems", "maxItems"], written);
    }
}

fn types(schema: &Value) -> impl Iterator<Item = &str> {
    let kinds = &schema["type"];
    kinds
        .as_array()
        .map_or(std::slice::from_ref(kinds), Vec::as_slice)
        .iter()
        .filter_map(Value::as_str)
}

fn copy(own: &Value, keys: &[&str], written: &mut Value) {
    for key in keys.iter().filter(|key| !own[key].is_null()) {
        written[key] = own[key].clone();
    }
}

fn combined(keyword: &str, mut parts: Vec<Value>) -> Value {
    if parts.len() > 1 {
        json!({ keyword: parts })
    } else {
        parts.pop().unwrap_or_else(|| json!({}))
    }
}
