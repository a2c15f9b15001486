//! Takes each field of an event or span to the rules, under its name.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sensitive_core::{Context, Rules};

use super::document::Gone;
use super::name::Name;
use super::names::Names;
use super::values::{Applier, hidden};
use crate::fields::{Fields, TextKind, Texts, Value};

pub(super) struct Masker {
    /// In the masked view no rule needs a key.
    context: Context,
    names: Names,
    rules: Applier,
}

impl Masker {
    pub(super) fn new(rules: &Rules, with_embedded: Option<&Rules>) -> Self {
        let rules = Applier::new(rules, with_embedded);
        Self { context: Context::masked(), names: Names::default(), rules }
    }

    pub(super) fn mask(&mut self, fields: &mut Fields, is_from_log: bool) {
        let Self { context, names, rules } = self;
        let work = || context.run(|| mask_each(rules, names, fields, is_from_log));
        if catch_unwind(AssertUnwindSafe(work)).is_err() {
            for (_, value) in &mut fields.entries {
                *value = hidden(&mut fields.texts);
            }
        }
    }
}

#[inline]
fn mask_each(rules: &mut Applier, names: &mut Names, fields: &mut Fields, is_from_log: bool) {
    if fields.entries.iter().any(|(field, _)| is_called(field.name(), "value")) {
        mask_pair(rules, fields);
    }
    let Fields { entries, texts } = fields;
    for (field, value) in entries {
        let spelling = field.name();
        if is_from_log && spelling.starts_with("log.") {
            continue;
        }
        // A message stays a string, even if `masked(&v)` is all of it.
        if let (Value::Text(kind @ TextKind::Json, _), "message") = (&mut *value, spelling) {
            *kind = TextKind::Printed;
        }
        let name = names.get(spelling, &mut rules.rewriter);
        if let Err(gone) = rules.value(name, value, texts) {
            *value = stand_in(gone, texts);
        }
    }
}

/// In `name = "DB_PASSWORD", value = ..`, masks the value as a field of that name.
#[inline(never)]
fn mask_pair(rules: &mut Applier, fields: &mut Fields) {
    let Fields { entries, texts } = fields;
    let is_name = |spelling| is_called(spelling, "name") || is_called(spelling, "key");
    let paired =
        entries.iter().filter(|(field, _)| is_name(field.name())).find_map(|(_, value)| {
            let Value::Text(_, text) = value else { return None };
            let name = texts.get(text).trim_matches('"');
            rules.documents.is_paired(name).then(|| Name::picked(vec![name.to_owned()]))
        });
    let Some(name) = paired else { return };
    for (_, value) in entries.iter_mut().filter(|(field, _)| is_called(field.name(), "value")) {
        if let Err(gone) = rules.value(&name, value, texts) {
            *value = stand_in(gone, texts);
        }
    }
}

fn stand_in(gone: Gone, texts: &mut Texts) -> Value {
    match gone {
        Gone::Omitted => Value::Omitted,
        Gone::Failed => hidden(texts),
    }
}

#[inline]
fn is_called(spelling: &str, name: &str) -> bool {
    spelling.len() == name.len() && spelling.eq_ignore_ascii_case(name)
}
