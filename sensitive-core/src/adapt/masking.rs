//! Applies a rule to any `Serialize` value.

use serde::ser::{self, Serialize, Serializer};

use super::leaf::Leaf;
use super::peek::{Shape, peek};
use super::raw::Opened;
use super::relay;
use super::rule::Rule;
use super::walk::{Policy, Walked};
use crate::context::scope;
use crate::error::{Error, ErrorKind, FieldName};
use crate::mask::{Buffer, REDACTED, round_float, round_text};

/// A rule, and the field that its errors name.
#[derive(Clone, Copy)]
pub(crate) struct Masking<'a> {
    pub(crate) rule: &'a Rule,
    pub(crate) field: &'a FieldName<'a>,
}

impl Masking<'_> {
    /// Applies a partial rule.
    #[inline]
    pub(crate) fn write_leaves<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        let _restore = (!out.is_human_readable()).then(scope::enter_positional);
        Walked(self, value).serialize(out)
    }

    /// Applies a fixed text, or `omit` in a format where leaving the field out would shift the
    /// next ones.
    #[inline]
    pub(crate) fn write_whole<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        if let Some(text) = self.rule.fixed_text() {
            return write_fixed(text, value, out);
        }
        let mut optional = false;
        peek(value, &mut |shape| optional = matches!(shape, Shape::None | Shape::Some));
        if optional {
            return out.serialize_none();
        }
        Err(self.raise(Error::new(
            ErrorKind::Unwritable,
            "`omit` cannot leave a field out of a binary format; make it an `Option`, which is written as `None`",
        )))
    }

    fn raise<E: ser::Error>(self, error: Error) -> E {
        relay::writing(error.at(*self.field))
    }

    fn round<S: Serializer>(self, decimals: u8, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        let mut rounded = Buffer::new();
        match leaf {
            Leaf::F32(number) => out.serialize_f32(round_float(number, decimals)),
            Leaf::F64(number) => out.serialize_f64(round_float(number, decimals)),
            Leaf::Number(text, carrier) => match round_text(text, decimals, &mut rounded) {
                Some(()) => Leaf::Number(rounded.as_str(), carrier).write(out),
                None => out.serialize_str(REDACTED),
            },
            Leaf::Str(text) => self.text(text, out),
            Leaf::Bool(_) | Leaf::Char(_) | Leaf::Bytes(_) | Leaf::UnitVariant(..) => {
                out.serialize_str(REDACTED)
            }
            integer => integer.write(out),
        }
    }
}

/// Writes `text` in place of a whole value. Null stays null, and an `Option` stays one.
pub(crate) fn write_fixed<T: Serialize + ?Sized, S: Serializer>(
    text: &str,
    value: &T,
    out: S,
) -> Result<S::Ok, S::Error> {
    let mut kept = None;
    peek(value, &mut |shape| {
        kept = match shape {
            Shape::None => Some(Shape::None),
            Shape::Some => Some(Shape::Some),
            Shape::Unit => Some(Shape::Unit),
            Shape::Str(_) => None,
        };
    });
    match kept {
        Some(Shape::None) => out.serialize_none(),
        Some(Shape::Some) => out.serialize_some(text),
        Some(Shape::Unit) => out.serialize_unit(),
        _ => out.serialize_str(text),
    }
}

/// The error for a protected value whose `Serialize` impl failed with `message`.
pub(crate) fn unserializable(message: &str) -> Error {
    relay::recall(message).unwrap_or_else(|| {
        Error::new(
            ErrorKind::Unwritable,
            "the value failed to serialize (the reason is withheld, as it may quote the value)",
        )
    })
}

impl Policy for Masking<'_> {
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        match (leaf, self.rule) {
            (Leaf::Json(json), _) => Opened::new(self, json).serialize(out),
            _ if leaf.is_null() => leaf.write(out),
            (_, Rule::Round(decimals)) => self.round(*decimals, leaf, out),
            _ => match leaf.text(&mut [0; 48]) {
                Some(text) => self.text(text, out),
                None => out.serialize_str(REDACTED),
            },
        }
    }

    #[inline]
    fn text<S: Serializer>(self, text: &str, out: S) -> Result<S::Ok, S::Error> {
        let mut masked = Buffer::new();
        match self.rule.write(text, &mut masked) {
            Ok(()) => out.serialize_str(masked.as_str()),
            Err(error) => Err(self.raise(error)),
        }
    }

    fn failed<E: ser::Error>(self, message: &str) -> E {
        self.raise(unserializable(message))
    }

    /// Masks work on text, so an address or a UUID gives its text form in every format.
    fn is_human_readable(self, _: &impl Serializer) -> bool {
        true
    }
}
