//! A call on a deserializer, held as a value so that it can be put to another one.

use serde::de::{Deserializer, Visitor};

/// A deserializer that takes every call as a [`Call`].
pub(super) trait Answer<'de>: Sized {
    type Error: serde::de::Error;

    fn is_human_readable(&self) -> bool;

    fn answer<V: Visitor<'de>>(self, call: Call, visitor: V) -> Result<V::Value, Self::Error>;
}

/// Makes a [`Answer`] a `Deserializer`.
pub(super) struct AsDeserializer<R>(pub(super) R);

macro_rules! calls {
    ($($variant:ident = $method:ident($($argument:ident: $type:ty),*);)*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Call {
            $($variant { $($argument: $type),* },)*
        }

        impl Call {
            #[inline]
            pub(crate) fn put_to<'de, D: Deserializer<'de>, V: Visitor<'de>>(self, input: D, visitor: V) -> Result<V::Value, D::Error> {
                match self {
                    $(Self::$variant { $($argument),* } => input.$method($($argument,)* visitor),)*
                }
            }
        }

        impl<'de, R: Answer<'de>> Deserializer<'de> for AsDeserializer<R> {
            type Error = R::Error;

            fn is_human_readable(&self) -> bool {
                self.0.is_human_readable()
            }

            $(
                #[inline]
                fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, R::Error> {
                    self.0.answer(Call::$variant { $($argument),* }, visitor)
                }
            )*
        }
    };
}

calls! {
    Any = deserialize_any();
    Bool = deserialize_bool();
    I8 = deserialize_i8();
    I16 = deserialize_i16();
    I32 = deserialize_i32();
    I64 = deserialize_i64();
    I128 = deserialize_i128();
    U8 = deserialize_u8();
    U16 = deserialize_u16();
    U32 = deserialize_u32();
    U64 = deserialize_u64();
    U128 = deserialize_u128();
    F32 = deserialize_f32();
    F64 = deserialize_f64();
    Char = deserialize_char();
    Str = deserialize_str();
    String = deserialize_string();
    Bytes = deserialize_bytes();
    ByteBuf = deserialize_byte_buf();
    Option = deserialize_option();
    Unit = deserialize_unit();
    UnitStruct = deserialize_unit_struct(name: &'static str);
    Newtype = deserialize_newtype_struct(name: &'static str);
    Seq = deserialize_seq();
    Tuple = deserialize_tuple(len: usize);
    TupleStruct = deserialize_tuple_struct(name: &'static str, len: usize);
    Map = deserialize_map();
    Struct = deserialize_struct(name: &'static str, fields: &'static [&'static str]);
    Enum = deserialize_enum(name: &'static str, variants: &'static [&'static str]);
    Identifier = deserialize_identifier();
    Ignored = deserialize_ignored_any();
}

impl Call {
    pub(crate) fn wants_text(self) -> bool {
        matches!(self, Self::Str {} | Self::String {} | Self::Char {})
    }

    pub(crate) fn wants_integer(self) -> bool {
        matches!(
            self,
            Self::I8 {}
                | Self::I16 {}
                | Self::I32 {}
                | Self::I64 {}
                | Self::I128 {}
                | Self::U8 {}
                | Self::U16 {}
                | Self::U32 {}
                | Self::U64 {}
                | Self::U128 {}
        )
    }
}
