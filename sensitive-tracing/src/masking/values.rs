//! What the rules do to each type of value.

use std::borrow::Cow;

use sensitive_core::{Rewriter, Rules};
use serde::de::IgnoredAny;

use super::document::{Documents, Gone};
use super::name::{Name, Pick, with_borrowed};
use super::{HIDDEN, validator};
use crate::fields::{Scalar, Text, TextKind, Texts, Value};

/// The least number with as many digits as a card. Shorter ones are not scanned.
const LEAST_CARD: u128 = 100_000_000_000;

pub(super) struct Applier {
    pub(super) rewriter: Rewriter,
    pub(super) documents: Documents,
}

impl Applier {
    pub(super) fn new(rules: &Rules, with_embedded: Option<&Rules>) -> Self {
        Self { rewriter: rules.protector(), documents: Documents::new(with_embedded) }
    }

    /// The commonest values are dealt with here, so that an event runs through little code.
    #[inline(always)]
    pub(super) fn value(
        &mut self,
        name: &Name,
        value: &mut Value,
        texts: &mut Texts,
    ) -> Result<(), Gone> {
        match value {
            Value::Scalar(scalar) if name.pick == Pick::None && !may_be_card(*scalar) => Ok(()),
            Value::Text(TextKind::Str, text) => self.text_in_place(name, text, texts),
            Value::Text(TextKind::Printed, text) if name.pick == Pick::None => {
                self.text_in_place(name, text, texts)
            }
            Value::Text(TextKind::Json, json) => {
                if let Some(masked) = self.documents.at(&name.paths, texts.get(json))? {
                    *json = texts.add(&masked);
                }
                Ok(())
            }
            _ => self.other_value(name, value, texts),
        }
    }

    #[inline(never)]
    fn other_value(
        &mut self,
        name: &Name,
        value: &mut Value,
        texts: &mut Texts,
    ) -> Result<(), Gone> {
        match value {
            Value::Scalar(scalar) => {
                if let Some(masked) = self.scalar(name, *scalar, texts)? {
                    *value = masked;
                }
            }
            Value::Text(_, text) => self.printed(name, text, texts)?,
            Value::Bytes(bytes) => {
                match self.text(name, &String::from_utf8_lossy(bytes))?.as_deref() {
                    Some(HIDDEN) => *value = hidden(texts),
                    Some(masked) => *bytes = masked.into(),
                    None => {}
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
        let text = scalar.text();
        let masked = self.at_paths(name, &text)?;
        // As JSON it keeps its type under `round` and `replace`. As text it is scanned.
        let typed = self.documents.at(&name.paths, &text).ok().flatten();
        let typed = typed.and_then(|json| typed_value(&json, texts));
        Ok(typed.or_else(|| Some(Value::Text(TextKind::Str, texts.add(&masked?)))))
    }

    /// The quotes that `Debug` puts round a string are no part of what a mask keeps or hashes.
    fn printed(&mut self, name: &Name, text: &mut Text, texts: &mut Texts) -> Result<(), Gone> {
        let unquoted = texts.get(text).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        match unquoted.filter(|inside| !inside.contains('"')) {
            Some(inside) => {
                if let Some(masked) = self.text(name, inside)? {
                    *text = texts.add(&format!("\"{masked}\""));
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
        if let Some(masked) = self.text(name, texts.get(text))? {
            *text = texts.add(&masked);
        }
        Ok(())
    }

    /// `None` if it stays.
    #[inline(always)]
    fn text<'n>(&mut self, name: &'n Name, text: &str) -> Result<Option<Cow<'n, str>>, Gone> {
        if let Some(fixed) = &name.fixed {
            return Ok(Some(fixed.into()));
        }
        let masked = match validator::hide_inputs(text) {
            Some(safer) => self.by_rules(name, &safer)?.or(Some(safer)),
            None => self.by_rules(name, text)?,
        };
        Ok(masked.map(Cow::Owned))
    }

    #[inline(always)]
    fn by_rules(&mut self, name: &Name, text: &str) -> Result<Option<String>, Gone> {
        if name.pick == Pick::Named {
            self.at_paths(name, text)
        } else if is_document(text) {
            self.documents.at(&name.paths, text)
        } else {
            // Unlike `field`, this finds `password: "x"` in a struct's `Debug` without `scan`.
            self.rewriter.__changed_text(text).map_err(|_| Gone::Failed)
        }
    }

    /// `text` as the string at each of the name's paths. `None` if it stays.
    #[inline(never)]
    fn at_paths(&mut self, name: &Name, text: &str) -> Result<Option<String>, Gone> {
        let mut masked = None;
        for path in &name.paths {
            let (text, mut out) = (masked.as_deref().unwrap_or(text), String::new());
            let is_kept = with_borrowed(path, |path| self.rewriter.field(path, text, &mut out));
            if !is_kept.map_err(|_| Gone::Failed)? {
                return Err(Gone::Omitted);
            }
            masked = Some(out);
        }
        Ok(masked.filter(|masked| masked != text))
    }
}

pub(super) fn hidden(texts: &mut Texts) -> Value {
    Value::Text(TextKind::Str, texts.add(HIDDEN))
}

#[inline]
fn is_document(text: &str) -> bool {
    matches!(text.as_bytes().trim_ascii_start(), [b'{' | b'[', ..]) && is_json(text)
}

#[inline(never)]
fn is_json(text: &str) -> bool {
    serde_json::from_str::<IgnoredAny>(text).is_ok()
}

#[inline]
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
