//! What the rules do to each type of value.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use sensitive_core::{Context, Rewriter, Rules};
use serde::de::IgnoredAny;

use super::document::Documents;
use super::name::{Name, Pick, borrowed};
use super::{HIDDEN, validator};
use crate::fields::{Fields, KEPT_CAPACITY, Scalar, Text, TextKind, Texts, Value};

/// The least number with as many digits as a card. Shorter ones are not scanned.
const LEAST_CARD: u128 = 100_000_000_000;

pub(super) struct Masker {
    /// By the address and length of the name, which is static.
    names: BTreeMap<(usize, usize), Name>,
    rules: Applier,
}

struct Applier {
    rewriter: Rewriter,
    documents: Documents,
    /// The text that was last masked.
    out: String,
}

/// Why a value has no masked form.
enum Gone {
    Omitted,
    Failed,
}

impl Masker {
    pub(super) fn new(rules: &Rules, with_embedded: Option<&Rules>) -> Self {
        let (rewriter, documents) = (rules.protector(), Documents::new(with_embedded));
        Self { names: BTreeMap::new(), rules: Applier { rewriter, documents, out: String::new() } }
    }

    pub(super) fn mask(&mut self, fields: &mut Fields, is_from_log: bool) {
        // In this view no rule needs a key.
        let work = || Context::masked().run(|| self.mask_each(fields, is_from_log));
        if catch_unwind(AssertUnwindSafe(work)).is_err() {
            for (_, value) in &mut fields.entries {
                *value = hidden(&mut fields.texts);
            }
        }
        self.rules.out.clear();
        self.rules.out.shrink_to(KEPT_CAPACITY);
    }

    fn mask_each(&mut self, fields: &mut Fields, is_from_log: bool) {
        let paired = self.paired_name(fields);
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
            let own = self
                .names
                .entry((spelling.as_ptr().addr(), spelling.len()))
                .or_insert_with(|| Name::new(spelling, &mut self.rules.rewriter));
            let paired = paired.as_ref().filter(|_| spelling.eq_ignore_ascii_case("value"));
            let mut names = paired.into_iter().chain(Some(&*own));
            match names.try_for_each(|name| self.rules.value(name, value, texts)) {
                Ok(()) => {}
                Err(Gone::Omitted) => *value = Value::Omitted,
                Err(Gone::Failed) => *value = hidden(texts),
            }
        }
    }

    /// The name that `value` stands under in `name = "DB_PASSWORD", value = ..`.
    fn paired_name(&mut self, fields: &Fields) -> Option<Name> {
        let called = |names: &'static [&str]| {
            fields.entries.iter().filter(move |(field, _)| {
                names.iter().any(|name| field.name().eq_ignore_ascii_case(name))
            })
        };
        called(&["value"]).next()?;
        called(&["name", "key"]).find_map(|(_, value)| {
            let Value::Text(_, text) = value else { return None };
            let name = fields.texts.get(text).trim_matches('"');
            let is_paired = self.rules.documents.is_paired(name);
            is_paired.then(|| Name { paths: vec![vec![name.to_owned()]], pick: Pick::Named })
        })
    }
}

impl Applier {
    fn value(&mut self, name: &Name, value: &mut Value, texts: &mut Texts) -> Result<(), Gone> {
        match value {
            Value::Scalar(scalar) => {
                if let Some(masked) = self.scalar(name, *scalar, texts)? {
                    *value = masked;
                }
            }
            Value::Text(TextKind::Str, text) => self.text_in_place(name, text, texts)?,
            Value::Text(TextKind::Printed, text) => self.printed(name, text, texts)?,
            Value::Text(TextKind::Json, json) => {
                if name.pick != Pick::None {
                    self.at_paths(name, "")?;
                }
                let masked = self.json(name, texts.get(json))?;
                *json = texts.add(&masked);
            }
            Value::Bytes(bytes) => {
                if self.text(name, &String::from_utf8_lossy(bytes))? {
                    *value = match self.out.as_str() {
                        HIDDEN => hidden(texts),
                        masked => Value::Bytes(masked.into()),
                    };
                }
            }
            Value::Error(chain) => {
                chain.iter_mut().try_for_each(|text| self.text_in_place(name, text, texts))?;
            }
            Value::Omitted => {}
        }
        Ok(())
    }

    /// `None` if it stays.
    fn scalar(
        &mut self,
        name: &Name,
        scalar: Scalar,
        texts: &mut Texts,
    ) -> Result<Option<Value>, Gone> {
        if name.pick == Pick::None && !may_be_card(scalar) {
            return Ok(None);
        }
        let text = scalar.text();
        self.at_paths(name, &text)?;
        // As JSON it keeps its type under `round` and `replace`. As text it is scanned.
        let typed = self.json(name, &text).ok().filter(|json| *json != text);
        Ok(match typed.as_deref().and_then(|json| typed_value(json, texts)) {
            Some(typed) => Some(typed),
            None if self.out == text => None,
            None => Some(Value::Text(TextKind::Str, texts.add(&self.out))),
        })
    }

    /// The quotes that `Debug` puts round a string are no part of what a mask keeps or hashes.
    fn printed(&mut self, name: &Name, text: &mut Text, texts: &mut Texts) -> Result<(), Gone> {
        let unquoted = texts.get(text).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        match unquoted.filter(|inside| name.pick != Pick::None && !inside.contains('"')) {
            Some(inside) => {
                if self.text(name, inside)? {
                    *text = texts.add(&format!("\"{}\"", self.out));
                }
                Ok(())
            }
            None => self.text_in_place(name, text, texts),
        }
    }

    fn text_in_place(
        &mut self,
        name: &Name,
        text: &mut Text,
        texts: &mut Texts,
    ) -> Result<(), Gone> {
        if self.text(name, texts.get(text))? {
            *text = texts.add(&self.out);
        }
        Ok(())
    }

    /// Masks into `out`, and gives whether that is a change.
    fn text(&mut self, name: &Name, text: &str) -> Result<bool, Gone> {
        let without_inputs = validator::hide_inputs(text);
        let safer = without_inputs.as_deref().unwrap_or(text);
        if name.pick == Pick::Named {
            self.at_paths(name, safer)?;
        } else if is_document(safer) {
            self.out = self.json(name, safer)?;
        } else {
            // Unlike `field`, this finds `password: "x"` in a struct's `Debug` without `scan`.
            self.out.clear();
            self.rewriter.text(safer, &mut self.out).map_err(|_| Gone::Failed)?;
        }
        Ok(self.out != text)
    }

    /// Masks into `out`, as the string at each of the name's paths.
    fn at_paths(&mut self, name: &Name, text: &str) -> Result<(), Gone> {
        let mut earlier = None;
        for (index, path) in name.paths.iter().enumerate() {
            if index > 0 {
                earlier = Some(std::mem::take(&mut self.out));
            }
            self.out.clear();
            let text = earlier.as_deref().unwrap_or(text);
            let is_kept = match path.as_slice() {
                [only] => self.rewriter.field(&[only], text, &mut self.out),
                path => self.rewriter.field(&borrowed(path), text, &mut self.out),
            };
            if !is_kept.map_err(|_| Gone::Failed)? {
                return Err(Gone::Omitted);
            }
        }
        Ok(())
    }

    fn json(&mut self, name: &Name, json: &str) -> Result<String, Gone> {
        let mut masked = None;
        for path in &name.paths {
            let json = masked.as_deref().unwrap_or(json);
            masked = Some(self.documents.at(path, json).ok_or(Gone::Failed)?);
        }
        masked.ok_or(Gone::Failed)
    }
}

fn hidden(texts: &mut Texts) -> Value {
    Value::Text(TextKind::Str, texts.add(HIDDEN))
}

fn is_document(text: &str) -> bool {
    text.trim_ascii_start().starts_with(['{', '['])
        && serde_json::from_str::<IgnoredAny>(text).is_ok()
}

fn may_be_card(scalar: Scalar) -> bool {
    match scalar {
        Scalar::I64(value) => u128::from(value.unsigned_abs()) >= LEAST_CARD,
        Scalar::U64(value) => u128::from(value) >= LEAST_CARD,
        Scalar::I128(value) => value.unsigned_abs() >= LEAST_CARD,
        Scalar::U128(value) => value >= LEAST_CARD,
        Scalar::Bool(_) | Scalar::F64(_) => false,
    }
}

fn typed_value(json: &str, texts: &mut Texts) -> Option<Value> {
    use serde_json::Value as Json;
    Some(match serde_json::from_str(json).ok()? {
        Json::Bool(value) => Value::Scalar(Scalar::Bool(value)),
        Json::Number(number) => {
            let whole = number.as_u64().map(Scalar::U64).or(number.as_i64().map(Scalar::I64));
            Value::Scalar(whole.or(number.as_f64().map(Scalar::F64))?)
        }
        Json::String(text) => Value::Text(TextKind::Str, texts.add(&text)),
        _ => Value::Text(TextKind::Json, texts.add(json)),
    })
}
