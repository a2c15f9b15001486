//! Refuses a masked value that its own type would misread.
//!
//! Bincode and its like write no types. A masked number is text there, and a reader that expects
//! the number takes the text's length for it and the text for the next field, with no error.

use std::fmt;

use sensitive_internals::guesses::untyped_formats::is_untyped;
use serde::ser::{self, Serialize, Serializer};

use super::Masking;
use super::fixed::in_type_of;
use crate::context::{View, scope};
use crate::error::{Error, ErrorKind};
use crate::ser::leaf::{self, Leaf};
use crate::ser::text_rule::TextRule;

impl Masking<'_> {
    /// For a field of a type that is also read.
    #[inline]
    pub(crate) fn check_reads_back<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: &S,
    ) -> Result<(), S::Error> {
        // The masked view is for logs, which are not read back.
        if out.is_human_readable()
            || scope::view() != View::Plain
            || matches!(self.rule, TextRule::Omit)
            || !is_untyped::<S>()
            || !matches!(value.serialize(Probe(self.rule)), Err(Stop::TypeChanges))
        {
            return Ok(());
        }
        Err(self.raise(Error::new(
            ErrorKind::Unwritable,
            "the mask changes the value's type, which this format would read back as wrong data; write the stored view, or use `replace = 0`, `log_only` or a type that does not derive `Deserialize`",
        )))
    }
}

/// Goes through a value as a binary format would, and stops at a part whose type the rule changes.
#[derive(Clone, Copy)]
struct Probe<'a>(&'a TextRule);

#[derive(Debug)]
enum Stop {
    TypeChanges,
    /// Writing or reading the value will report what is wrong.
    LeftToOthers,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl std::error::Error for Stop {}

impl ser::Error for Stop {
    fn custom<T>(_: T) -> Self {
        Self::LeftToOthers
    }
}

impl Probe<'_> {
    fn leaf(self, leaf: Leaf<'_>) -> Result<(), Stop> {
        let keeps_type = match (self.0.fixed_leaf(), leaf) {
            _ if leaf.is_null() => true,
            (Some(fixed), _) => in_type_of(leaf, fixed).is_some(),
            (None, Leaf::Str(_)) => true,
            (None, Leaf::F32(_) | Leaf::F64(_)) => matches!(self.0, TextRule::Round(_)),
            (None, _) => matches!(self.0, TextRule::Round(_)) && leaf.integer().is_some(),
        };
        if keeps_type { Ok(()) } else { Err(Stop::TypeChanges) }
    }

    /// A fixed value takes the place of a whole sequence, map or struct.
    fn enter(self) -> Result<Self, Stop> {
        if self.0.fixed_leaf().is_some() { Err(Stop::TypeChanges) } else { Ok(self) }
    }

    /// A fixed text's length reads as a variant's index, which the reader itself checks.
    fn enter_variant(self) -> Result<Self, Stop> {
        if self.0.fixed_text().is_some() { Err(Stop::LeftToOthers) } else { self.enter() }
    }
}

macro_rules! compounds {
    ($($open:ident($($argument:ty),*) by $enter:ident -> $state:ident::$add:ident($($key:ty)?) { $($more:item)* })*) => {
        impl Serializer for Probe<'_> {
            type Ok = ();
            type Error = Stop;

            leaf::serialize_leaves!();

            fn serialize_str(self, text: &str) -> Result<(), Stop> {
                self.leaf(Leaf::Str(text))
            }

            fn collect_str<T: fmt::Display + ?Sized>(self, _: &T) -> Result<(), Stop> {
                self.leaf(Leaf::Str(""))
            }

            fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Stop> {
                value.serialize(self)
            }

            fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<(), Stop> {
                value.serialize(self)
            }

            fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: &'static str, _: u32, _: &'static str, value: &T) -> Result<(), Stop> {
                value.serialize(self.enter_variant()?)
            }

            fn is_human_readable(&self) -> bool {
                false
            }

            $(
                type $state = Self;

                fn $open(self, $(_: $argument),*) -> Result<Self, Stop> {
                    self.$enter()
                }
            )*
        }

        $(impl ser::$state for Probe<'_> {
            type Ok = ();
            type Error = Stop;

            fn $add<T: Serialize + ?Sized>(&mut self, $(_: $key,)? value: &T) -> Result<(), Stop> {
                value.serialize(*self)
            }

            $($more)*

            fn end(self) -> Result<(), Stop> {
                Ok(())
            }
        })*
    };
}

compounds! {
    serialize_seq(Option<usize>) by enter -> SerializeSeq::serialize_element() {}
    serialize_tuple(usize) by enter -> SerializeTuple::serialize_element() {}
    serialize_tuple_struct(&'static str, usize) by enter -> SerializeTupleStruct::serialize_field() {}
    serialize_tuple_variant(&'static str, u32, &'static str, usize) by enter_variant -> SerializeTupleVariant::serialize_field() {}
    serialize_struct(&'static str, usize) by enter -> SerializeStruct::serialize_field(&'static str) {}
    serialize_struct_variant(&'static str, u32, &'static str, usize) by enter_variant -> SerializeStructVariant::serialize_field(&'static str) {}
    serialize_map(Option<usize>) by enter -> SerializeMap::serialize_value() {
        fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<(), Stop> {
            if self.0.masks_keys() { key.serialize(*self) } else { Ok(()) }
        }
    }
}
