//! Applies a rule to any `Serialize` value.

use serde::ser::{self, Serialize, Serializer};

use super::find_leaf::find_leaf;
use super::leaf::Leaf;
use super::open_raw_json::OpenedJson;
use super::text_rule::TextRule;
use super::walk::{Policy, Walked};
use crate::context::last_error;
use crate::context::scope;
use crate::error::{Error, ErrorKind, FieldName};
use crate::mask::{Buffer, REDACTED};

/// A rule, and the field that its errors name.
#[derive(Clone, Copy)]
pub(crate) struct Masking<'a> {
    pub(crate) rule: &'a TextRule,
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
        let _restore = scope::note_format(out.is_human_readable());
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
        let mut is_none = false;
        if find_leaf(value, &mut |leaf| is_none = matches!(leaf, Leaf::None)) || is_none {
            return out.serialize_none();
        }
        Err(self.raise(Error::new(
            ErrorKind::Unwritable,
            "`omit` cannot leave a field out of a binary format; make it an `Option`, which is written as `None`",
        )))
    }

    fn raise<E: ser::Error>(self, error: Error) -> E {
        last_error::raise_writing(error.at(*self.field))
    }

    /// The masked form of a leaf other than raw JSON. `out` is empty, and holds any new text.
    pub(crate) fn mask<'b>(self, leaf: Leaf<'b>, out: &'b mut Buffer) -> Result<Leaf<'b>, Error> {
        Ok(match (leaf, self.rule) {
            _ if leaf.is_null() => leaf,
            (Leaf::F32(_) | Leaf::F64(_) | Leaf::Number(..), TextRule::Round(decimals)) => {
                leaf.rounded(*decimals, out).unwrap_or(Leaf::Str(REDACTED))
            }
            (_, TextRule::Round(_)) if leaf.integer().is_some() => leaf,
            _ => {
                match leaf.text(&mut [0; 48]) {
                    Some(text) => {
                        self.rule.write(text, out).map_err(|error| error.at(*self.field))?
                    }
                    None => out.push_str(self.rule.fixed_text().unwrap_or(REDACTED)),
                }
                Leaf::Str(out.as_str())
            }
        })
    }
}

/// Writes `text` in place of a whole value. Null stays null, and an `Option` stays one.
pub(crate) fn write_fixed<T: Serialize + ?Sized, S: Serializer>(
    text: &str,
    value: &T,
    out: S,
) -> Result<S::Ok, S::Error> {
    let mut null = None;
    let is_some = find_leaf(value, &mut |leaf| {
        null = leaf.is_null().then_some(if matches!(leaf, Leaf::None) {
            Leaf::None
        } else {
            Leaf::Unit
        });
    });
    match null {
        None if is_some => out.serialize_some(text),
        None => out.serialize_str(text),
        Some(_) if is_some => out.serialize_none(),
        Some(null) => null.write(out),
    }
}

/// The error for a protected value whose `Serialize` impl failed with `message`.
pub(crate) fn unserializable(message: &str) -> Error {
    last_error::recall(message).unwrap_or_else(|| {
        Error::new(
            ErrorKind::Unwritable,
            "the value failed to serialize (the reason is withheld, as it may quote the value)",
        )
    })
}

impl Policy for Masking<'_> {
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        match leaf {
            Leaf::Json(json) => OpenedJson::new(self, json).serialize(out),
            _ => self
                .mask(leaf, &mut Buffer::new())
                .map_err(last_error::raise_writing::<S::Error>)?
                .write(out),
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
