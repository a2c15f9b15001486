//! Turns the JSON Schema of a field's type into that of what its rule writes.

use serde::Serialize;
pub use serde_json::Value;
use serde_json::{Map, json};

type Definitions = Map<String, Value>;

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
}

#[derive(Clone, Copy)]
pub struct Rewrite {
    pub output: Output,
    pub map_keys: bool,
    /// Whether an audience can see the value itself.
    pub or_own: bool,
}

impl Rewrite {
    #[must_use]
    pub fn apply(self, own: &Value, definitions: &Definitions) -> Value {
        let written = Rewriter { how: self, definitions, open: Vec::new() }.schema(own);
        let is_text = |schema: &Value| schema["type"] == "string";
        if self.or_own && !(is_text(own) && is_text(&written)) {
            json!({ "anyOf": [written, own] })
        } else {
            written
        }
    }

    /// For utoipa, which has its own type of schema, and gives some only as a member of a struct.
    #[must_use]
    pub fn apply_to_holder<S: Serialize>(
        self,
        holder: &S,
        named: &[(String, S)],
    ) -> Map<String, Value> {
        let tree = |schema| serde_json::to_value(schema).unwrap_or_default();
        let definitions = named.iter().map(|(name, schema)| (name.clone(), tree(schema))).collect();
        let written = self.apply(&tree(holder)["properties"]["value"], &definitions);
        written.as_object().cloned().unwrap_or_default()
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

/// Marks a rewritten schema until [`tidy`] has seen it.
pub const REWRITTEN: &str = "x-sensitive-rewritten";

/// Removes what schemars adds to a field for its Rust value: its default, which could be a secret,
/// and from a marked schema the limits of `validator` or `garde`, which a mask does not keep to.
pub fn tidy(schema: &mut Map<String, Value>) {
    fn strip(schema: &mut Map<String, Value>) -> bool {
        const LIMITS: [&str; 8] = [
            "format",
            "pattern",
            "minLength",
            "maxLength",
            "minimum",
            "maximum",
            "minItems",
            "maxItems",
        ];
        let alternatives =
            schema.get_mut("anyOf").and_then(Value::as_array_mut).into_iter().flatten();
        let inside = alternatives.filter_map(Value::as_object_mut).any(strip);
        let marked = schema.remove(REWRITTEN).is_some() || inside;
        if marked {
            schema.retain(|key, _| !LIMITS.contains(&key.as_str()));
            if let Some(Value::Object(items)) = schema.get_mut("items") {
                items.retain(|key, _| !LIMITS.contains(&key.as_str()));
            }
        }
        marked
    }
    schema.remove("default");
    strip(schema);
}

/// A skip predicate that tells a schema derive that a field can be absent.
pub fn may_be_absent<T: ?Sized>(_: &T) -> bool {
    true
}
