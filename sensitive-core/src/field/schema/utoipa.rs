//! A protected field's schema in utoipa, whose own type of schema, `S`, goes through JSON here.

use serde::Serialize;
use serde_json::{Map, Value};

use super::defaults::remove_defaults;
use super::{Definitions, Rewrite};

type Keywords = Map<String, Value>;

/// utoipa gives some schemas only as a member of a struct. `holder` has the field's own type as
/// its member `value`.
#[must_use]
pub fn describe<S: Serialize>(holder: &S, named: &[(String, S)], rewrite: Rewrite) -> Keywords {
    let mut definitions = named.iter().map(|(name, schema)| (name.clone(), tree(schema))).collect();
    let mut own = tree(holder)["properties"]["value"].clone();
    remove_defaults(&mut own, &mut definitions);
    keywords(rewrite.apply(&own, &definitions))
}

/// A schema that a protected field refers to, with no default in it. `None` if it has none.
#[must_use]
pub fn without_defaults<S: Serialize>(schema: &S) -> Option<Keywords> {
    let own = tree(schema);
    let mut safe = own.clone();
    remove_defaults(&mut safe, &mut Definitions::new());
    (safe != own).then(|| keywords(safe))
}

fn tree(schema: &impl Serialize) -> Value {
    serde_json::to_value(schema).unwrap_or_default()
}

fn keywords(schema: Value) -> Keywords {
    if let Value::Object(keywords) = schema { keywords } else { Keywords::new() }
}
