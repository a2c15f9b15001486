//! Writes a value as JSON, refusing what JSON could not give back.

use std::cell::Cell;
use std::io;

use serde::ser::{self, Serialize, Serializer};

use super::find_leaf::find_leaf;
use super::frozen_floats::FrozenFloats;
use super::leaf::{Leaf, RAW_JSON, RAW_NUMBER};
use super::masking;
use super::walk::{Nest, Policy, Walked};
use crate::context::last_error;
use crate::error::{Error, ErrorKind};

/// `serde_json` refuses to read a 128th level.
pub(crate) const MAX_DEPTH: u8 = 127;

/// Whether a value is an `Option`, and which.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence {
    Required,
    None,
    Some,
}

#[cfg(feature = "encrypt")]
impl Presence {
    /// Writes the text that stands for a value, inside the `Option` that the value was in.
    #[inline]
    pub(crate) fn write<S: Serializer>(self, text: &str, out: S) -> Result<S::Ok, S::Error> {
        if self == Self::Some { out.serialize_some(text) } else { out.serialize_str(text) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Maps {
    Allow,
    /// For output that must be the same for equal values.
    Refuse,
}

pub(crate) fn write_json<T: Serialize + ?Sized>(
    value: &T,
    maps: Maps,
    writer: impl io::Write,
) -> Result<Presence, Error> {
    let presence = Cell::new(Presence::Required);
    let policy = Lossless { outermost: Some(&presence), in_some: false, depth: 0, maps };
    let mut out = serde_json::Serializer::with_formatter(writer, FrozenFloats);
    match Walked(policy, value).serialize(&mut out) {
        Ok(()) => Ok(presence.get()),
        Err(error) => Err(explain(error)),
    }
}

#[cold]
fn explain(error: serde_json::Error) -> Error {
    if error.is_io() {
        return io::Error::from(error).downcast().unwrap_or_else(|_| masking::unserializable(""));
    }
    if error.is_syntax() {
        return unwritable(
            "a map key is not a string, number or unit variant, so JSON cannot hold it",
        );
    }
    masking::unserializable(&error.to_string())
}

pub(crate) fn map_refused() -> Error {
    unwritable("`deterministic` refuses maps and flattened structs, as their order can vary")
}

pub(crate) fn too_deep() -> Error {
    Error::new(ErrorKind::TooLarge, "the value is nested over the limit of 127 levels")
}

fn unwritable(cause: &'static str) -> Error {
    Error::new(ErrorKind::Unwritable, cause)
}

#[derive(Clone, Copy)]
struct Lossless<'a> {
    /// Set only at the top of the value.
    outermost: Option<&'a Cell<Presence>>,
    /// Whether a `null` here would be read back as the `None` of an enclosing `Option`.
    in_some: bool,
    depth: u8,
    maps: Maps,
}

impl Lossless<'_> {
    fn note(self, presence: Presence) {
        if let Some(outermost) = self.outermost {
            outermost.set(presence);
        }
    }
}

impl Policy for Lossless<'_> {
    #[inline]
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        let refuse = |cause| Err(last_error::raise_writing(unwritable(cause)));
        match leaf {
            Leaf::F32(number) if !number.is_finite() => {
                return refuse("JSON cannot hold NaN or an infinity");
            }
            Leaf::F64(number) if !number.is_finite() => {
                return refuse("JSON cannot hold NaN or an infinity");
            }
            _ if self.in_some && leaf.is_null() => {
                return refuse("`Some` of a null value would come back as `None`");
            }
            Leaf::Bytes(_) => _ = self.enter::<S::Error>(Nest::Seq)?,
            Leaf::None => self.note(Presence::None),
            _ => {}
        }
        leaf.write(out)
    }

    #[inline]
    fn text<S: Serializer>(self, text: &str, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(text)
    }

    fn enter<E: ser::Error>(self, nest: Nest) -> Result<Self, E> {
        let inner = Self { outermost: None, ..self };
        match nest {
            Nest::Some => {
                self.note(Presence::Some);
                Ok(Self { in_some: true, ..inner })
            }
            Nest::Newtype => Ok(inner),
            Nest::Map { .. } if self.maps == Maps::Refuse => {
                Err(last_error::raise_writing(map_refused()))
            }
            _ if self.depth == MAX_DEPTH => Err(last_error::raise_writing(too_deep())),
            _ => Ok(Self { in_some: false, depth: self.depth + 1, ..inner }),
        }
    }

    fn at_entry<K: Serialize + ?Sized, E: ser::Error>(
        self,
        key: &K,
    ) -> Result<(Self, Option<String>), E> {
        let mut is_reserved = false;
        find_leaf(key, &mut |leaf| is_reserved = matches!(leaf, Leaf::Str(RAW_JSON | RAW_NUMBER)));
        if is_reserved {
            let cause =
                "a map has a key that `serde_json` reserves, and would read as something else";
            return Err(last_error::raise_writing(unwritable(cause)));
        }
        Ok((self, None))
    }

    fn failed<E: ser::Error>(self, message: &str) -> E {
        last_error::raise_writing(masking::unserializable(message))
    }
}
