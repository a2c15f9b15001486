//! `reject_masked`: reads a value as sent, and fails on a string that looks like the rule's output.

use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::masking::Masking;
use super::relay;
use crate::error::{Error, ErrorKind};

/// Wraps a deserializer, and in turn each visitor, access and seed that stems from it.
pub(crate) struct Rejecting<'a, X>(pub(crate) Masking<'a>, pub(crate) X);

impl<X> Rejecting<'_, X> {
    fn check<E: de::Error>(&self, text: &str) -> Result<(), E> {
        let error = match self.0.rule.recognizes(text) {
            Ok(false) => return Ok(()),
            Ok(true) => {
                Error::new(ErrorKind::LooksMasked, "the value looks masked; send the real value")
            }
            Err(error) => error,
        };
        Err(relay::reading(error.at(*self.0.field)))
    }
}

macro_rules! pass_visitor {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Self::Error> {
            self.1.$method($($argument,)* Rejecting(self.0, visitor))
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Rejecting<'_, D> {
    type Error = D::Error;

    pass_visitor! {
        deserialize_any() deserialize_bool() deserialize_char() deserialize_str() deserialize_string()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_f32() deserialize_f64() deserialize_bytes() deserialize_byte_buf()
        deserialize_option() deserialize_unit() deserialize_seq() deserialize_map()
        deserialize_identifier() deserialize_ignored_any()
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple(len: usize)
        deserialize_tuple_struct(name: &'static str, len: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    fn is_human_readable(&self) -> bool {
        self.1.is_human_readable()
    }
}

macro_rules! visit {
    ($($method:ident($($value:ident: $type:ty)?) $(checking $text:expr)?;)*) => {$(
        fn $method<E: de::Error>(self, $($value: $type)?) -> Result<V::Value, E> {
            $(self.check::<E>($text)?;)?
            self.1.$method($($value)?)
        }
    )*};
}

macro_rules! visit_nested {
    ($($method:ident($access:ident))*) => {$(
        fn $method<A: $access<'de>>(self, access: A) -> Result<V::Value, A::Error> {
            self.1.$method(Rejecting(self.0, access))
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Rejecting<'_, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.expecting(f)
    }

    visit! {
        visit_str(text: &str) checking text;
        visit_borrowed_str(text: &'de str) checking text;
        visit_string(text: String) checking &text;
        visit_char(c: char) checking c.encode_utf8(&mut [0; 4]);
        visit_bytes(bytes: &[u8]) checking str::from_utf8(bytes).unwrap_or_default();
        visit_borrowed_bytes(bytes: &'de [u8]) checking str::from_utf8(bytes).unwrap_or_default();
        visit_byte_buf(bytes: Vec<u8>) checking str::from_utf8(&bytes).unwrap_or_default();
        visit_bool(v: bool); visit_f32(v: f32); visit_f64(v: f64); visit_none(); visit_unit();
        visit_i8(v: i8); visit_i16(v: i16); visit_i32(v: i32); visit_i64(v: i64); visit_i128(v: i128);
        visit_u8(v: u8); visit_u16(v: u16); visit_u32(v: u32); visit_u64(v: u64); visit_u128(v: u128);
    }

    visit_nested! {
        visit_some(Deserializer) visit_newtype_struct(Deserializer)
        visit_seq(SeqAccess) visit_map(MapAccess) visit_enum(EnumAccess)
    }
}

impl<'de, T: DeserializeSeed<'de>> DeserializeSeed<'de> for Rejecting<'_, T> {
    type Value = T::Value;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<T::Value, D::Error> {
        self.1.deserialize(Rejecting(self.0, input))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Rejecting<'_, A> {
    type Error = A::Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, A::Error> {
        self.1.next_element_seed(Rejecting(self.0, seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.1.size_hint()
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Rejecting<'_, A> {
    type Error = A::Error;

    /// Keys are never masked, so they are not checked.
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        self.1.next_key_seed(seed)
    }

    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value, A::Error> {
        self.1.next_value_seed(Rejecting(self.0, seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.1.size_hint()
    }
}

impl<'a, 'de, A: EnumAccess<'de>> EnumAccess<'de> for Rejecting<'a, A> {
    type Error = A::Error;
    type Variant = Rejecting<'a, A::Variant>;

    /// A masked unit variant would otherwise pass as a `#[serde(other)]` one.
    fn variant_seed<T: DeserializeSeed<'de>>(
        self,
        seed: T,
    ) -> Result<(T::Value, Self::Variant), A::Error> {
        let (name, variant) = self.1.variant_seed(Rejecting(self.0, seed))?;
        Ok((name, Rejecting(self.0, variant)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Rejecting<'_, A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.1.unit_variant()
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, A::Error> {
        self.1.newtype_variant_seed(Rejecting(self.0, seed))
    }

    pass_visitor!(tuple_variant(len: usize) struct_variant(fields: &'static [&'static str]));
}
