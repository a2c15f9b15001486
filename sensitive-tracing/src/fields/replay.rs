//! Hands fields on as an event or span, each as the type that it came as.

use std::error::Error;
use std::fmt;

use tracing_core::field::{self, DebugValue, Field, FieldSet, ValueSet};
use tracing_core::span::{Attributes, Record};
use tracing_core::{Event, Metadata};

use super::{Fields, Scalar, TextKind, Value, json_mark};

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
        match self.entries.len() {
            0 => take(&set.value_set(&[])),
            1..=8 => self.as_array::<8, R>(set, take),
            9..=64 => self.as_array::<64, R>(set, take),
            _ => self.as_array::<1024, R>(set, take),
        }
    }

    #[inline(never)]
    fn as_array<const N: usize, R>(
        &self,
        set: &FieldSet,
        take: impl FnOnce(&ValueSet<'_>) -> R,
    ) -> R {
        let mut lent = [const { Lent::Nothing }; N];
        for (lent, (_, value)) in lent.iter_mut().zip(&self.entries) {
            *lent = self.lend(value);
        }
        let mut values: [(&Field, Option<&dyn field::Value>); N] = [(&self.entries[0].0, None); N];
        for ((value, lent), (field, _)) in values.iter_mut().zip(&lent).zip(&self.entries) {
            *value = (field, lent.value());
        }
        take(&set.value_set(&values))
    }

    fn lend<'a>(&'a self, value: &'a Value) -> Lent<'a> {
        match value {
            Value::Scalar(scalar) => Lent::Scalar(match scalar {
                Scalar::Bool(value) => value,
                Scalar::I64(value) => value,
                Scalar::U64(value) => value,
                Scalar::I128(value) => value,
                Scalar::U128(value) => value,
                Scalar::F64(value) => value,
            }),
            Value::Text(TextKind::Str, text) => Lent::Str(self.texts.get(text)),
            Value::Text(kind, text) => {
                let (text, is_json) = (self.texts.get(text), *kind == TextKind::Json);
                Lent::Printed(field::debug(Verbatim { text, is_json }))
            }
            Value::Bytes(bytes) => Lent::Bytes(bytes),
            Value::Error(chain) => {
                let link = |source, text| -> Option<Box<dyn Error>> {
                    Some(Box::new(Link { text: self.texts.get(text).to_owned(), source }))
                };
                chain.iter().rfold(None, link).map_or(Lent::Nothing, Lent::Error)
            }
            Value::Omitted => Lent::Nothing,
        }
    }
}

enum Lent<'a> {
    Nothing,
    Scalar(&'a dyn field::Value),
    Str(&'a str),
    Printed(DebugValue<Verbatim<'a>>),
    Bytes(&'a [u8]),
    Error(Box<dyn Error>),
}

impl Lent<'_> {
    fn value(&self) -> Option<&dyn field::Value> {
        match self {
            Self::Nothing => None,
            Self::Scalar(value) => Some(*value),
            Self::Str(value) => Some(value),
            Self::Printed(value) => Some(value),
            Self::Bytes(value) => Some(value),
            Self::Error(value) => Some(value),
        }
    }
}

struct Verbatim<'a> {
    text: &'a str,
    is_json: bool,
}

impl fmt::Debug for Verbatim<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_json {
            f.write_str(json_mark())?;
        }
        f.write_str(self.text)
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
