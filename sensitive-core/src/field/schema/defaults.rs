//! Keeps protected values out of the defaults that a schema publishes.

use serde::Serialize;
use serde_json::{Value, to_value};

use super::Definitions;
use crate::{masked, revealed};

/// Takes every default out of a protected field's schema, and out of those that it refers to.
pub(super) fn remove_defaults(schema: &mut Value, definitions: &mut Definitions) {
    let (mut named, mut done) = (Vec::new(), Vec::new());
    remove_within(schema, &mut named);
    while let Some(name) = named.pop() {
        if let Some(definition) = definitions.get_mut(&name).filter(|_| !done.contains(&name)) {
            remove_within(definition, &mut named);
            done.push(name);
        }
    }
}

fn remove_within(schema: &mut Value, named: &mut Vec<String>) {
    match schema {
        Value::Array(schemas) => schemas.iter_mut().for_each(|one| remove_within(one, named)),
        Value::Object(keywords) => {
            keywords.remove("default");
            for (keyword, value) in keywords {
                match (keyword.as_str(), value) {
                    ("$ref", Value::String(to)) => {
                        named.extend(to.rsplit('/').next().map(str::to_owned));
                    }
                    // These hold members or data, in which `default` is no keyword.
                    ("properties", Value::Object(members)) => {
                        members.values_mut().for_each(|member| remove_within(member, named));
                    }
                    ("const" | "enum" | "example" | "examples", _) => {}
                    (_, value) => remove_within(value, named),
                }
            }
        }
        _ => {}
    }
}

/// The default of a field with no rule, whose type may have some, as a log would show it.
pub fn masked_default<T: Serialize>(default: &T) -> Value {
    to_value(masked(default)).unwrap_or_default()
}

/// The default of a field with no rule. schemars takes one that is not `Serialize`, so
/// `(&DefaultValue(&v)).is_protected()` goes to whichever of two traits fits.
pub struct DefaultValue<'a, T>(pub &'a T);

pub trait Serialized {
    /// Whether a rule hides any part of the value.
    fn is_protected(&self) -> bool;
}

impl<T: Serialize> Serialized for DefaultValue<'_, T> {
    fn is_protected(&self) -> bool {
        to_value(masked(self.0)).ok() != to_value(revealed(self.0)).ok()
    }
}

pub trait NotSerialized {
    fn is_protected(&self) -> bool {
        false
    }
}

impl<T> NotSerialized for &DefaultValue<'_, T> {}
