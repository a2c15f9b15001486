//! Hands fields on as an event or span, each as the type that it came as.

use std::error::Error;
use std::fmt;

use tracing_core::field::{self, DebugValue, Field, FieldSet, ValueSet};
use tracing_core::span::{Attributes, Record};
use tracing_core::{Event, Metadata};

use super::verbatim::{Shown, Verbatim};
use super::{Fields, Scalar, Text, TextKind, Value};

impl Fields {
    pub(crate) fn as_event(&self, like: &Event<'_>, take: impl FnOnce(&Event<'_>)) {
        let metadata = like.metadata();
        self.as_values(metadata.fields(), |values| {
            if like.is_contextual() {
                take(&Event::new(metadata, values));
            } else {
                take(&Event::new_child_of(like.parent().cloned(), metadata, values));
            }
        });
    }

    pub(crate) fn as_attributes<R>(
        &self,
        like: &Attributes<'_>,
        take: impl FnOnce(&Attributes<'_>) -> R,
    ) -> R {
        let metadata: &'static Metadata<'static> = like.metadata();
        self.as_values(like.fields(), |values| {
            take(&match like.parent() {
                Some(parent) => Attributes::child_of(parent.clone(), metadata, values),
                None if like.is_root() => Attributes::new_root(metadata, values),
                None => Attributes::new(metadata, values),
            })
        })
    }

    /// Does nothing if every field has been omitted.
    pub(crate) fn as_record<R>(&self, like: &Record<'_>, take: impl FnOnce(&Record<'_>) -> R) {
        let kept = self.entries.iter().find(|(_, value)| !matches!(value, Value::Omitted));
        if let Some((field, _)) = kept {
            let set = FieldSet::new(&[], field.callsite());
            self.as_values(&set, |values| take(&Record::new(values)));
        } else if self.entries.is_empty() {
            take(like);
        }
    }

    /// `tracing` takes values only as an array. Its macros run out of recursion long before 1,024.
    fn as_values<R>(&self, set: &FieldSet, take: impl FnOnce(&ValueSet<'_>) -> R) -> R {
        let is_json = |(_, value): &(_, Value)| matches!(value, Value::Text(TextKind::Json, _));
        let shown = if self.entries.iter().any(is_json) { Shown::Whole } else { Shown::Nothing };
        shown.during(|| match self.entries.len() {
            0 => take(&set.value_set(&[])),
            1..=4 => self.as_array::<4, R>(set, take),
            5..=8 => self.as_array::<8, R>(set, take),
            9..=64 => self.as_array::<64, R>(set, take),
            _ => self.as_array::<1024, R>(set, take),
        })
    }

    #[inline(never)]
    fn as_array<const N: usize, R>(
        &self,
        set: &FieldSet,
        take: impl FnOnce(&ValueSet<'_>) -> R,
    ) -> R {
        let mut lent = [const { None }; N];
        let mut values: [(&Field, Option<&dyn field::Value>); N] = [(&self.entries[0].0, None); N];
        for ((slot, lent), (field, value)) in values.iter_mut().zip(&mut lent).zip(&self.entries) {
            *slot = (field, self.lend(value, lent));
        }
        take(&set.value_set(&values))
    }

    /// `lent` holds what the result refers to, if the value itself is not enough.
    #[inline(always)]
    fn lend<'a, 'l>(
        &'a self,
        value: &'a Value,
        lent: &'l mut Option<Lent<'a>>,
    ) -> Option<&'l dyn field::Value> {
        Some(match value {
            Value::Scalar(scalar) => scalar.as_value(),
            Value::Text(TextKind::Str, text) => {
                lent.insert(Lent::Str(self.texts.get(text))).as_value()
            }
            Value::Text(kind, text) => {
                let (text, is_json) = (self.texts.get(text), *kind == TextKind::Json);
                lent.insert(Lent::Printed(field::debug(Verbatim { text, is_json }))).as_value()
            }
            Value::Bytes(bytes) => lent.insert(Lent::Bytes(bytes)).as_value(),
            Value::Error(chain) => lent.insert(Lent::Error(self.linked(chain)?)).as_value(),
            Value::Omitted => return None,
        })
    }

    fn linked(&self, chain: &[Text]) -> Option<Box<dyn Error>> {
        chain.iter().rfold(None, |source, text| {
            Some(Box::new(Link { text: self.texts.get(text).to_owned(), source }))
        })
    }
}

impl Scalar {
    #[inline(always)]
    fn as_value(&self) -> &dyn field::Value {
        match self {
            Self::Bool(value) => value,
            Self::I64(value) => value,
            Self::U64(value) => value,
            Self::I128(value) => value,
            Self::U128(value) => value,
            Self::F64(value) => value,
        }
    }
}

enum Lent<'a> {
    Str(&'a str),
    Printed(DebugValue<Verbatim<'a>>),
    Bytes(&'a [u8]),
    Error(Box<dyn Error>),
}

impl Lent<'_> {
    #[inline(always)]
    fn as_value(&self) -> &dyn field::Value {
        match self {
            Self::Str(value) => value,
            Self::Printed(value) => value,
            Self::Bytes(value) => value,
            Self::Error(value) => value,
        }
    }
}

#[derive(Debug)]
struct Link {
    text: String,
    source: Option<Box<dyn Error>>,
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Error for Link {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.source.as_deref()
    }
}
