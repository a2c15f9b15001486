//! A protected field's schema in schemars, which builds it in two steps: it asks the field's type,
//! and then adds what the field's attributes say. Only the first step knows the direction.

use serde_json::{Map, Value};

use super::defaults::remove_defaults;
use super::{Definitions, Rewrite};

/// Holds a copy of a rewritten schema from the first step until [`tidy`].
const WRITTEN: &str = "x-sensitive-written";

/// The keywords that hold for the Rust value, and not for a mask or a token.
const LIMITS: &[&str] = &[
    "contentEncoding",
    "contentMediaType",
    "exclusiveMaximum",
    "exclusiveMinimum",
    "format",
    "items",
    "maxItems",
    "maxLength",
    "maximum",
    "minItems",
    "minLength",
    "minimum",
    "multipleOf",
    "pattern",
    "uniqueItems",
];

/// The first step. There is no `rewrite` in a direction in which the value is sent as it is, and
/// no second step for a flattened field.
#[must_use]
pub fn describe(
    mut own: Value,
    definitions: &mut Definitions,
    rewrite: Option<Rewrite>,
    is_flattened: bool,
) -> Value {
    remove_defaults(&mut own, definitions);
    let Some(rewrite) = rewrite else { return own };
    let mut written = rewrite.apply(&own, definitions);
    if written.is_object() && !is_flattened {
        written[WRITTEN] = written.clone();
    }
    written
}

/// Ends the second step. It removes the default, and the limits that were put on a rewritten schema.
pub fn tidy(schema: &mut Map<String, Value>) {
    schema.remove("default");
    // An `Option` can put the rewritten schema among alternatives, and the limits beside them.
    let alternatives = schema.get_mut("anyOf").and_then(Value::as_array_mut).into_iter().flatten();
    let inside = alternatives.filter_map(Value::as_object_mut).find_map(|one| one.remove(WRITTEN));
    let Some(written) = schema.remove(WRITTEN).or(inside.map(|_| Value::Null)) else { return };
    for &limit in LIMITS {
        match written.get(limit) {
            Some(value) => schema.insert(limit.to_owned(), value.clone()),
            None => schema.remove(limit),
        };
    }
    // An `Option` turns one of these into the other, so they cannot be put back as they were.
    if written.get("const").or(written.get("enum")).is_none() {
        schema.retain(|keyword, _| keyword != "const" && keyword != "enum");
    }
}
