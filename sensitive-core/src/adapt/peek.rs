//! Finds out how a value begins, without going through it.

use std::fmt::{self, Display};

use serde::ser::{Impossible, Serialize, Serializer};

#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    None,
    Some,
    Unit,
    Str(&'a str),
}

/// Calls `see` if the value has one of the shapes.
pub(crate) fn peek<T: Serialize + ?Sized>(value: &T, see: &mut dyn FnMut(Shape<'_>)) {
    // An error only means that the value has some other shape.
    let _ = value.serialize(Peek(see));
}

struct Peek<'a>(&'a mut dyn FnMut(Shape<'_>));

type Stop = fmt::Error;

impl Peek<'_> {
    fn saw(self, shape: Shape<'_>) -> Result<(), Stop> {
        (self.0)(shape);
        Ok(())
    }
}

macro_rules! stop_at {
    ($($method:ident($($argument:ty),*) -> $result:ty;)*) => {$(
        fn $method(self, $(_: $argument),*) -> Result<$result, Stop> {
            Err(fmt::Error)
        }
    )*};
}

impl Serializer for Peek<'_> {
    type Ok = ();
    type Error = Stop;
    type SerializeSeq = Impossible<(), Stop>;
    type SerializeTuple = Impossible<(), Stop>;
    type SerializeTupleStruct = Impossible<(), Stop>;
    type SerializeTupleVariant = Impossible<(), Stop>;
    type SerializeMap = Impossible<(), Stop>;
    type SerializeStruct = Impossible<(), Stop>;
    type SerializeStructVariant = Impossible<(), Stop>;

    fn serialize_none(self) -> Result<(), Stop> {
        self.saw(Shape::None)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, _: &T) -> Result<(), Stop> {
        self.saw(Shape::Some)
    }

    fn serialize_unit(self) -> Result<(), Stop> {
        self.saw(Shape::Unit)
    }

    fn serialize_str(self, text: &str) -> Result<(), Stop> {
        self.saw(Shape::Str(text))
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

    fn collect_str<T: Display + ?Sized>(self, _: &T) -> Result<(), Stop> {
        Err(fmt::Error)
    }

    stop_at! {
        serialize_bool(bool) -> ();
        serialize_i8(i8) -> ();
        serialize_i16(i16) -> ();
        serialize_i32(i32) -> ();
        serialize_i64(i64) -> ();
        serialize_u8(u8) -> ();
        serialize_u16(u16) -> ();
        serialize_u32(u32) -> ();
        serialize_u64(u64) -> ();
        serialize_f32(f32) -> ();
        serialize_f64(f64) -> ();
        serialize_char(char) -> ();
        serialize_bytes(&[u8]) -> ();
        serialize_unit_struct(&'static str) -> ();
        serialize_unit_variant(&'static str, u32, &'static str) -> ();
        serialize_seq(Option<usize>) -> Self::SerializeSeq;
        serialize_tuple(usize) -> Self::SerializeTuple;
        serialize_tuple_struct(&'static str, usize) -> Self::SerializeTupleStruct;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTupleVariant;
        serialize_map(Option<usize>) -> Self::SerializeMap;
        serialize_struct(&'static str, usize) -> Self::SerializeStruct;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Self::SerializeStructVariant;
    }
}
