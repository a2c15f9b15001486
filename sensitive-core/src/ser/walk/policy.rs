//! What a walk does at each point of a value.

use serde::ser::{self, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::ser::leaf::Leaf;

/// What a value that holds others is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nest {
    Some,
    Newtype,
    Seq,
    Map {
        sized: bool,
    },
    Struct,
    /// The wrapper that names a variant. A tuple or struct variant enters a `Seq` or `Struct` next.
    Variant,
}

/// A policy is a small value that is copied, and may change, on the way down.
pub(crate) trait Policy: Copy {
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error>;

    /// A string. Most leaves are, so a policy can give them a shorter path.
    #[inline]
    fn text<S: Serializer>(self, text: &str, out: S) -> Result<S::Ok, S::Error> {
        self.leaf(Leaf::Str(text), out)
    }

    /// The error for a `Serialize` impl that failed. Its `message` may quote the value.
    fn failed<E: ser::Error>(self, message: &str) -> E {
        E::custom(message)
    }

    /// Any value. A policy can deal with it whole, and not walk it.
    #[inline]
    fn value<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        super::walk(self, value, out)
    }

    #[inline]
    fn is_human_readable(self, out: &impl Serializer) -> bool {
        out.is_human_readable()
    }

    /// The policy for what a nest holds.
    #[inline]
    fn enter<E: ser::Error>(self, _: Nest) -> Result<Self, E> {
        Ok(self)
    }

    /// The policy for a field's value, or a variant's content.
    #[inline]
    fn at_name(self, _: &'static str) -> Self {
        self
    }

    /// The policy for an element.
    #[inline]
    fn at_index(self, _: usize) -> Self {
        self
    }

    /// The policy for a map's value, and what its key is written as if that is to change.
    #[inline]
    fn at_entry<K: Serialize + ?Sized, E: ser::Error>(
        self,
        _: &K,
    ) -> Result<(Self, Option<String>), E> {
        Ok((self, None))
    }

    /// The end of a map or struct that gave this many members.
    #[inline]
    fn leave<E: ser::Error>(self, _: usize) -> Result<(), E> {
        Ok(())
    }

    /// Whether the field, element or entry that this policy is for is not written at all.
    #[inline]
    fn leaves_out(self) -> bool {
        false
    }

    /// How many of a sequence's elements are written. A format may put that number first.
    #[inline]
    fn kept_elements(self, len: usize) -> usize {
        len
    }

    /// How many of a struct's fields are written.
    #[inline]
    fn kept_fields(self, len: usize) -> usize {
        len
    }

    /// How many of a map's entries are written, if that can be known.
    #[inline]
    fn kept_entries(self, len: Option<usize>) -> Option<usize> {
        len
    }

    /// What a struct's field is written as.
    #[inline]
    fn rename(self, name: &'static str) -> &'static str {
        name
    }

    /// Whether [`value`](Self::value) must get the content of a tuple or struct variant as one
    /// value. Serde gives it field by field, so each is first put through [`hold`](Self::hold).
    #[inline]
    fn takes_whole(self) -> bool {
        false
    }

    fn hold<T: Serialize + ?Sized, E: ser::Error>(self, _: &T) -> Result<Box<RawValue>, E> {
        Ok(RawValue::NULL.to_owned())
    }
}
