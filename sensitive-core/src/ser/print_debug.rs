//! Prints a `Serialize` value the way `#[derive(Debug)]` would.

use std::fmt::{self, Debug, DebugList, DebugMap, DebugStruct, DebugTuple, Formatter};

use serde::ser::{self, Serialize, Serializer};

/// A value whose `Debug` goes through its `Serialize`. It fails only if the formatter does.
pub(crate) struct Printed<'a, T: ?Sized>(pub(crate) &'a T);

impl<T: Serialize + ?Sized> Debug for Printed<'_, T> {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0.serialize(Printer(&mut *f)) {
            Ok(()) => Ok(()),
            Err(Failure::Formatter) => Err(fmt::Error),
            Err(Failure::Value) => f.write_str("<unserializable>"),
        }
    }
}

#[derive(Debug)]
enum Failure {
    Formatter,
    Value,
}

impl From<fmt::Error> for Failure {
    fn from(_: fmt::Error) -> Self {
        Self::Formatter
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("the value could not be printed")
    }
}

impl std::error::Error for Failure {}

impl ser::Error for Failure {
    fn custom<T>(_: T) -> Self {
        Self::Value
    }
}

/// The serializer around a formatter, or a compound state around one of its builders.
struct Printer<F>(F);

type Outcome<T = ()> = Result<T, Failure>;

macro_rules! scalars {
    ($($method:ident($type:ty))*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Outcome {
            Ok(Debug::fmt(&value, self.0)?)
        }
    )*};
}

impl<'a, 'b> Serializer for Printer<&'a mut Formatter<'b>> {
    type Ok = ();
    type Error = Failure;
    type SerializeSeq = Printer<DebugList<'a, 'b>>;
    type SerializeTuple = Printer<DebugTuple<'a, 'b>>;
    type SerializeTupleStruct = Printer<DebugTuple<'a, 'b>>;
    type SerializeTupleVariant = Printer<DebugTuple<'a, 'b>>;
    type SerializeMap = Printer<DebugMap<'a, 'b>>;
    type SerializeStruct = Printer<DebugStruct<'a, 'b>>;
    type SerializeStructVariant = Printer<DebugStruct<'a, 'b>>;

    scalars! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_f32(f32) serialize_f64(f64)
    }

    fn serialize_none(self) -> Outcome {
        self.serialize_unit_struct("None")
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        self.serialize_newtype_struct("Some", value)
    }

    fn serialize_unit(self) -> Outcome {
        self.serialize_unit_struct("()")
    }

    fn serialize_unit_struct(self, name: &'static str) -> Outcome {
        Ok(self.0.write_str(name)?)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        self.serialize_unit_struct(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Outcome {
        Ok(self.0.debug_tuple(name).field(&Printed(value)).finish()?)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome {
        self.serialize_newtype_struct(variant, value)
    }

    fn serialize_seq(self, _: Option<usize>) -> Outcome<Self::SerializeSeq> {
        Ok(Printer(self.0.debug_list()))
    }

    fn serialize_tuple(self, len: usize) -> Outcome<Self::SerializeTuple> {
        self.serialize_tuple_struct("", len)
    }

    fn serialize_tuple_struct(
        self,
        name: &'static str,
        _: usize,
    ) -> Outcome<Self::SerializeTupleStruct> {
        Ok(Printer(self.0.debug_tuple(name)))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Outcome<Self::SerializeTupleVariant> {
        self.serialize_tuple_struct(variant, len)
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Self::SerializeMap> {
        Ok(Printer(self.0.debug_map()))
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Outcome<Self::SerializeStruct> {
        Ok(Printer(self.0.debug_struct(name)))
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Outcome<Self::SerializeStructVariant> {
        self.serialize_struct(variant, len)
    }
}

macro_rules! compound {
    ($($state:ident::$method:ident($($key:ident)?) => $builder:ident::$add:ident { $($more:item)* })*) => {$(
        impl ser::$state for Printer<$builder<'_, '_>> {
            type Ok = ();
            type Error = Failure;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Outcome {
                self.0.$add($($key,)? &Printed(value));
                Ok(())
            }

            $($more)*

            fn end(mut self) -> Outcome {
                Ok(self.0.finish()?)
            }
        }
    )*};
}

compound! {
    SerializeSeq::serialize_element() => DebugList::entry {}
    SerializeTuple::serialize_element() => DebugTuple::field {}
    SerializeTupleStruct::serialize_field() => DebugTuple::field {}
    SerializeTupleVariant::serialize_field() => DebugTuple::field {}
    SerializeStruct::serialize_field(key) => DebugStruct::field {}
    SerializeStructVariant::serialize_field(key) => DebugStruct::field {}
    SerializeMap::serialize_value() => DebugMap::value {
        fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Outcome {
            self.0.key(&Printed(key));
            Ok(())
        }
    }
}
