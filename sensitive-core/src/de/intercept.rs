//! The one deserializer adapter: it follows a value to any depth, and lets an [`Interceptor`] step in.

use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::forward_call::{Answer, AsDeserializer, Call};

pub(crate) trait Interceptor: Copy {
    /// Sees each string other than a map's key.
    fn text<E: de::Error>(self, _: &str) -> Result<(), E> {
        Ok(())
    }

    /// The interceptor for the items of a sequence, a map or a variant.
    fn inside(self) -> Self {
        self
    }

    /// Puts each call to the format.
    fn call<'de, D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        call: Call,
        input: D,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        call.put_to(input, visitor)
    }
}

/// Wraps a seed, and in turn each deserializer, visitor and access that stems from it.
pub(crate) struct Intercepted<W, X>(pub(crate) W, pub(crate) X);

impl<'de, W: Interceptor, D: Deserializer<'de>> Answer<'de> for Intercepted<W, D> {
    type Error = D::Error;

    fn is_human_readable(&self) -> bool {
        self.1.is_human_readable()
    }

    fn answer<V: Visitor<'de>>(self, call: Call, visitor: V) -> Result<V::Value, D::Error> {
        self.0.call(call, self.1, Intercepted(self.0, visitor))
    }
}

macro_rules! visit {
    ($($method:ident($($value:ident: $type:ty)?) $(checking $text:expr)?;)*) => {$(
        fn $method<E: de::Error>(self, $($value: $type)?) -> Result<V::Value, E> {
            $(self.0.text::<E>($text)?;)?
            self.1.$method($($value)?)
        }
    )*};
}

macro_rules! visit_nested {
    ($($method:ident($access:ident) $(in $wrapper:ident)?;)*) => {$(
        fn $method<A: $access<'de>>(self, access: A) -> Result<V::Value, A::Error> {
            self.1.$method($($wrapper)?(Intercepted(self.0, access)))
        }
    )*};
}

impl<'de, W: Interceptor, V: Visitor<'de>> Visitor<'de> for Intercepted<W, V> {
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
        visit_some(Deserializer) in AsDeserializer;
        visit_newtype_struct(Deserializer) in AsDeserializer;
        visit_seq(SeqAccess);
        visit_map(MapAccess);
        visit_enum(EnumAccess);
    }
}

impl<'de, W: Interceptor, T: DeserializeSeed<'de>> DeserializeSeed<'de> for Intercepted<W, T> {
    type Value = T::Value;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<T::Value, D::Error> {
        self.1.deserialize(AsDeserializer(Intercepted(self.0, input)))
    }
}

impl<'de, W: Interceptor, A: SeqAccess<'de>> SeqAccess<'de> for Intercepted<W, A> {
    type Error = A::Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, A::Error> {
        self.1.next_element_seed(Intercepted(self.0.inside(), seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.1.size_hint()
    }
}

impl<'de, W: Interceptor, A: MapAccess<'de>> MapAccess<'de> for Intercepted<W, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        self.1.next_key_seed(seed)
    }

    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value, A::Error> {
        self.1.next_value_seed(Intercepted(self.0.inside(), seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.1.size_hint()
    }
}

impl<'de, W: Interceptor, A: EnumAccess<'de>> EnumAccess<'de> for Intercepted<W, A> {
    type Error = A::Error;
    type Variant = Intercepted<W, A::Variant>;

    /// The name is watched, or a masked unit variant could pass as a `#[serde(other)]` one.
    fn variant_seed<T: DeserializeSeed<'de>>(
        self,
        seed: T,
    ) -> Result<(T::Value, Self::Variant), A::Error> {
        let (name, variant) = self.1.variant_seed(Intercepted(self.0, seed))?;
        Ok((name, Intercepted(self.0.inside(), variant)))
    }
}

impl<'de, W: Interceptor, A: VariantAccess<'de>> VariantAccess<'de> for Intercepted<W, A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.1.unit_variant()
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, A::Error> {
        self.1.newtype_variant_seed(Intercepted(self.0, seed))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, A::Error> {
        self.1.tuple_variant(len, Intercepted(self.0, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        self.1.struct_variant(fields, Intercepted(self.0, visitor))
    }
}
