//! Applies a rule to any `Serialize` value.

mod fixed;
mod leaves;
mod map_keys;
mod read_back;

use serde::ser::{self, Serialize, Serializer};

pub(crate) use self::fixed::{write_fixed, write_fixed_leaf};
use self::leaves::Leaves;
pub(crate) use self::map_keys::DistinctKeys;
use self::map_keys::OpenMaps;
use super::find_leaf::find_leaf;
use super::leaf::Leaf;
use super::text_rule::TextRule;
use super::walk::Walked;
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

impl<'a> Masking<'a> {
    /// Applies a partial rule.
    #[inline]
    pub(crate) fn write_leaves<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        let _restore = scope::note_format(out.is_human_readable());
        if self.rule.masks_keys() {
            return self.write_leaves_and_keys(value, out);
        }
        Walked(Leaves::new(self, None), value).serialize(out)
    }

    fn write_leaves_and_keys<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        let maps = OpenMaps::default();
        let written = Walked(Leaves::new(self, Some(&maps)), value).serialize(out);
        maps.into_failure().map_or(written, |error| Err(self.raise(error)))
    }

    /// Applies a fixed value, or `omit` in a format where leaving the field out would shift the
    /// next ones.
    #[inline]
    pub(crate) fn write_whole<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        if let Some(fixed) = self.rule.fixed_leaf() {
            return write_fixed_leaf(fixed, value, out);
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
    pub(crate) fn mask<'b>(self, leaf: Leaf<'b>, out: &'b mut Buffer) -> Result<Leaf<'b>, Error>
    where
        'a: 'b,
    {
        // A binary format's reader must know the type beforehand, so there it is always text.
        let may_stay = || self.rule.keeps_unmatched() && !scope::is_positional();
        Ok(match (leaf, self.rule, self.rule.fixed_leaf()) {
            _ if leaf.is_null() => leaf,
            (_, _, Some(fixed)) => fixed,
            (Leaf::F32(_) | Leaf::F64(_) | Leaf::Number(..), TextRule::Round(decimals), _) => {
                leaf.rounded(*decimals, out).unwrap_or(Leaf::Str(REDACTED))
            }
            (_, TextRule::Round(_), _) if leaf.integer().is_some() => leaf,
            _ => match leaf.text(&mut Leaf::text_space()) {
                Some(text) => {
                    self.rule.write(text, out).map_err(|error| error.at(*self.field))?;
                    if may_stay() && out.as_str() == text { leaf } else { Leaf::Str(out.as_str()) }
                }
                // NaN and the infinities have no digits to find.
                None if matches!(leaf, Leaf::F32(_) | Leaf::F64(_)) && may_stay() => leaf,
                None => Leaf::Str(REDACTED),
            },
        })
    }

    /// The masked form of a map's key, which [`DistinctKeys`] then keeps apart from the others.
    pub(crate) fn mask_key(self, key: &str) -> Result<String, Error> {
        let mut masked = Buffer::new();
        self.rule.write(key, &mut masked).map_err(|error| error.at(*self.field))?;
        Ok(masked.as_str().to_owned())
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
