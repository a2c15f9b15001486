//! Looks at the top of a value, without going through it.

use std::fmt::{self, Display, Write};

use serde::ser::{Impossible, Serialize, Serializer};

use super::leaf::{self, Leaf};
use crate::mask::Buffer;

/// Calls `see` if the value is a leaf, perhaps inside options and newtypes.
/// Gives whether it is a `Some`.
pub(crate) fn find_leaf<T: Serialize + ?Sized>(value: &T, see: &mut dyn FnMut(Leaf<'_>)) -> bool {
    let mut is_some = false;
    // An error only means that the value is no leaf.
    let _ = value.serialize(LeafFinder { see, is_some: &mut is_some });
    is_some
}

struct LeafFinder<'a> {
    see: &'a mut dyn FnMut(Leaf<'_>),
    is_some: &'a mut bool,
}

type Stop = fmt::Error;

impl LeafFinder<'_> {
    fn leaf(self, leaf: Leaf<'_>) -> Result<(), Stop> {
        (self.see)(leaf);
        Ok(())
    }
}

macro_rules! stop_at {
    ($($method:ident($($argument:ty),*) -> $state:ident;)*) => {$(
        type $state = Impossible<(), Stop>;

        fn $method(self, $(_: $argument),*) -> Result<Self::$state, Stop> {
            Err(fmt::Error)
        }
    )*};
}

impl Serializer for LeafFinder<'_> {
    type Ok = ();
    type Error = Stop;

    leaf::serialize_leaves!();

    fn serialize_str(self, text: &str) -> Result<(), Stop> {
        self.leaf(Leaf::Str(text))
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Result<(), Stop> {
        let mut text = Buffer::new();
        write!(text, "{value}")?;
        self.serialize_str(text.as_str())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Stop> {
        *self.is_some = true;
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Result<(), Stop> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: &T,
    ) -> Result<(), Stop> {
        Err(fmt::Error)
    }

    stop_at! {
        serialize_seq(Option<usize>) -> SerializeSeq;
        serialize_tuple(usize) -> SerializeTuple;
        serialize_tuple_struct(&'static str, usize) -> SerializeTupleStruct;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> SerializeTupleVariant;
        serialize_map(Option<usize>) -> SerializeMap;
        serialize_struct(&'static str, usize) -> SerializeStruct;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> SerializeStructVariant;
    }
}
