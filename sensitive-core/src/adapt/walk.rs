//! The one serializer adapter: it keeps a value's shape and map keys, and hands each leaf to a
//! [`Policy`].

use std::fmt::{self, Display, Write};

use serde::ser::{self, Serialize, Serializer};

use super::leaf::{Leaf, RAW_JSON, RAW_NUMBER};
use super::peek::{Shape, peek};
use crate::mask::Buffer;

/// What a value that holds others is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nest {
    Some,
    Newtype,
    Seq,
    Map,
    Struct,
    /// The wrapper that names a variant. A tuple or struct variant enters a `Seq` or `Struct` next.
    Variant,
}

pub(crate) trait Policy: Copy {
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error>;

    /// A string. Most leaves are, so a policy can give them a shorter path.
    #[inline]
    fn text<S: Serializer>(self, text: &str, out: S) -> Result<S::Ok, S::Error> {
        self.leaf(Leaf::Str(text), out)
    }

    /// The policy for what a nest holds.
    #[inline]
    fn enter<E: ser::Error>(self, _: Nest) -> Result<Self, E> {
        Ok(self)
    }

    /// The error for a `Serialize` impl that failed. Its `message` may quote the value.
    fn failed<E: ser::Error>(self, message: &str) -> E;

    #[inline]
    fn is_human_readable(self, out: &impl Serializer) -> bool {
        out.is_human_readable()
    }
}

/// A value that serializes through a policy.
pub(crate) struct Walked<'a, P, T: ?Sized>(pub(crate) P, pub(crate) &'a T);

impl<P: Policy, T: Serialize + ?Sized> Serialize for Walked<'_, P, T> {
    #[inline]
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.1.serialize(Walk { policy: self.0, out }).map_err(|fault| match fault {
            Fault::Output(error) => error,
            Fault::Value(message) => self.0.failed(&message),
        })
    }
}

/// Tells the format's errors, which pass unchanged, from those of the value's own impl.
#[derive(Debug)]
enum Fault<E> {
    Output(E),
    Value(Box<str>),
}

impl<E> From<E> for Fault<E> {
    #[inline]
    fn from(error: E) -> Self {
        Self::Output(error)
    }
}

impl<E: Display> Display for Fault<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Output(error) => error.fmt(f),
            Self::Value(message) => f.write_str(message),
        }
    }
}

impl<E: ser::Error> std::error::Error for Fault<E> {}

impl<E: ser::Error> ser::Error for Fault<E> {
    fn custom<T: Display>(message: T) -> Self {
        Self::Value(message.to_string().into())
    }
}

/// The adapter around a serializer, or around one of its compound states.
struct Walk<P, S> {
    policy: P,
    out: S,
}

type Step<T, S> = Result<T, Fault<<S as Serializer>::Error>>;

impl<P: Policy, S: Serializer> Walk<P, S> {
    #[inline]
    fn leaf(self, leaf: Leaf<'_>) -> Step<S::Ok, S> {
        Ok(self.policy.leaf(leaf, self.out)?)
    }

    #[inline]
    fn open<C>(
        self,
        nests: &[Nest],
        open: impl FnOnce(S) -> Result<C, S::Error>,
    ) -> Step<Walk<P, C>, S> {
        let policy =
            nests.iter().try_fold(self.policy, |policy, &nest| policy.enter::<S::Error>(nest))?;
        Ok(Walk { policy, out: open(self.out)? })
    }
}

macro_rules! leaves {
    ($($method:ident($($argument:ident: $type:ty),*) => $leaf:expr;)*) => {$(
        #[inline]
        fn $method(self, $($argument: $type),*) -> Step<S::Ok, S> {
            self.leaf($leaf)
        }
    )*};
}

macro_rules! nests {
    ($($method:ident($($argument:ident: $type:ty),*) -> $state:ident: $($nest:ident),*;)*) => {$(
        type $state = Walk<P, S::$state>;

        fn $method(self, $($argument: $type),*) -> Step<Self::$state, S> {
            self.open(&[$(Nest::$nest),*], |out| out.$method($($argument),*))
        }
    )*};
}

impl<P: Policy, S: Serializer> Serializer for Walk<P, S> {
    type Ok = S::Ok;
    type Error = Fault<S::Error>;
    type SerializeStruct = Struct<P, S>;

    leaves! {
        serialize_bool(v: bool) => Leaf::Bool(v);
        serialize_i8(v: i8) => Leaf::I8(v);
        serialize_i16(v: i16) => Leaf::I16(v);
        serialize_i32(v: i32) => Leaf::I32(v);
        serialize_i64(v: i64) => Leaf::I64(v);
        serialize_i128(v: i128) => Leaf::I128(v);
        serialize_u8(v: u8) => Leaf::U8(v);
        serialize_u16(v: u16) => Leaf::U16(v);
        serialize_u32(v: u32) => Leaf::U32(v);
        serialize_u64(v: u64) => Leaf::U64(v);
        serialize_u128(v: u128) => Leaf::U128(v);
        serialize_f32(v: f32) => Leaf::F32(v);
        serialize_f64(v: f64) => Leaf::F64(v);
        serialize_char(v: char) => Leaf::Char(v);
        serialize_bytes(v: &[u8]) => Leaf::Bytes(v);
        serialize_none() => Leaf::None;
        serialize_unit() => Leaf::Unit;
        serialize_unit_struct(name: &'static str) => Leaf::UnitStruct(name);
        serialize_unit_variant(name: &'static str, index: u32, variant: &'static str) => Leaf::UnitVariant(name, index, variant);
    }

    nests! {
        serialize_seq(len: Option<usize>) -> SerializeSeq: Seq;
        serialize_tuple(len: usize) -> SerializeTuple: Seq;
        serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct: Seq;
        serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize) -> SerializeTupleVariant: Variant, Seq;
        serialize_map(len: Option<usize>) -> SerializeMap: Map;
        serialize_struct_variant(name: &'static str, index: u32, variant: &'static str, len: usize) -> SerializeStructVariant: Variant, Struct;
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Step<S::Ok, S> {
        Ok(self.policy.text(text, self.out)?)
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Step<S::Ok, S> {
        let mut text = Buffer::new();
        write!(text, "{value}").map_err(<Self::Error as ser::Error>::custom)?;
        self.serialize_str(text.as_str())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Step<S::Ok, S> {
        let policy = self.policy.enter::<S::Error>(Nest::Some)?;
        Ok(self.out.serialize_some(&Walked(policy, value))?)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Step<S::Ok, S> {
        let policy = self.policy.enter::<S::Error>(Nest::Newtype)?;
        Ok(self.out.serialize_newtype_struct(name, &Walked(policy, value))?)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Step<S::Ok, S> {
        let policy = self.policy.enter::<S::Error>(Nest::Variant)?;
        Ok(self.out.serialize_newtype_variant(name, index, variant, &Walked(policy, value))?)
    }

    fn serialize_struct(self, name: &'static str, len: usize) -> Step<Struct<P, S>, S> {
        match name {
            RAW_JSON | RAW_NUMBER => Ok(Struct::Raw { name, pending: Some(self), written: None }),
            _ => self
                .open(&[Nest::Struct], |out| out.serialize_struct(name, len))
                .map(Struct::Fields),
        }
    }

    fn is_human_readable(&self) -> bool {
        self.policy.is_human_readable(&self.out)
    }
}

macro_rules! compound {
    ($($state:ident::$method:ident($($key:ident)?) { $($more:item)* })*) => {$(
        impl<P: Policy, C: ser::$state> ser::$state for Walk<P, C> {
            type Ok = C::Ok;
            type Error = Fault<C::Error>;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<(), Self::Error> {
                Ok(self.out.$method($($key,)? &Walked(self.policy, value))?)
            }

            $($more)*

            fn end(self) -> Result<C::Ok, Self::Error> {
                Ok(self.out.end()?)
            }
        }
    )*};
}

compound! {
    SerializeSeq::serialize_element() {}
    SerializeTuple::serialize_element() {}
    SerializeTupleStruct::serialize_field() {}
    SerializeTupleVariant::serialize_field() {}
    SerializeStructVariant::serialize_field(key) {
        fn skip_field(&mut self, key: &'static str) -> Result<(), Self::Error> {
            Ok(self.out.skip_field(key)?)
        }
    }
    SerializeMap::serialize_value() {
        fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<(), Self::Error> {
            Ok(self.out.serialize_key(key)?)
        }

        fn serialize_entry<K: Serialize + ?Sized, V: Serialize + ?Sized>(&mut self, key: &K, value: &V) -> Result<(), Self::Error> {
            Ok(self.out.serialize_entry(key, &Walked(self.policy, value))?)
        }
    }
}

enum Struct<P, S: Serializer> {
    Fields(Walk<P, S::SerializeStruct>),
    /// One of `serde_json`'s carriers, whose only field is the text of a leaf.
    Raw {
        name: &'static str,
        pending: Option<Walk<P, S>>,
        written: Option<S::Ok>,
    },
}

impl<P: Policy, S: Serializer> ser::SerializeStruct for Struct<P, S> {
    type Ok = S::Ok;
    type Error = Fault<S::Error>;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        key: &'static str,
        value: &T,
    ) -> Step<(), S> {
        match self {
            Self::Fields(walk) => walk.out.serialize_field(key, &Walked(walk.policy, value))?,
            Self::Raw { name, pending, written } => {
                let mut result = None;
                peek(value, &mut |shape| {
                    if let Shape::Str(text) = shape {
                        let leaf = if *name == RAW_JSON {
                            Leaf::Json(text)
                        } else {
                            Leaf::Number(text, RAW_NUMBER)
                        };
                        result = pending.take().map(|walk| walk.leaf(leaf));
                    }
                });
                *written = result.transpose()?;
            }
        }
        Ok(())
    }

    fn skip_field(&mut self, key: &'static str) -> Step<(), S> {
        if let Self::Fields(walk) = self {
            walk.out.skip_field(key)?;
        }
        Ok(())
    }

    fn end(self) -> Step<S::Ok, S> {
        match self {
            Self::Fields(walk) => Ok(walk.out.end()?),
            Self::Raw { written, .. } => {
                written.ok_or_else(|| ser::Error::custom("raw JSON without its text"))
            }
        }
    }
}
