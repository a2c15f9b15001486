//! Looks at the members of a struct or map before it is written.
//!
//! A format may be told a struct's length first, and a member may depend on a later one. The look
//! goes into no member, and any other value is written at once, so that it is serialized only once.

use std::fmt::Display;

use serde::ser::{self, Serialize, Serializer};

use super::compound::Parts;
use super::{Fault, Policy, Step, Walk};
use crate::ser::leaf::{self, Leaf};

/// A policy that needs to know of an object as a whole.
pub(crate) trait Survey: Policy {
    /// Whether maps are looked at, or only structs.
    fn looks_at_maps(self) -> bool;

    /// Whether the value of this key is to be noted.
    fn is_telling<K: Serialize + ?Sized>(self, key: &K) -> bool;

    fn note<T: Serialize + ?Sized>(self, value: &T) -> Self;

    /// The policy to write the object with.
    fn surveyed(self, outline: &Outline) -> Self;
}

#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) variant: Option<&'static str>,
    /// Empty for a map.
    pub(crate) fields: Vec<&'static str>,
    pub(crate) members: usize,
}

/// Like [`walk`](super::walk), after a look at the value if it is an object.
pub(crate) fn survey_and_walk<P: Survey, T: Serialize + ?Sized, S: Serializer>(
    policy: P,
    value: &T,
    out: S,
) -> Result<S::Ok, S::Error> {
    let mut surveyed = None;
    let result = value.serialize(Surveyor { walk: Walk { policy, out }, surveyed: &mut surveyed });
    match surveyed {
        Some(Walk { policy, out }) => super::walk(policy, value, out),
        None => result.map_err(|fault| fault.into_error(policy)),
    }
}

struct Surveyor<'a, P, S> {
    walk: Walk<P, S>,
    /// Gets the walk back, unused, once an object has been looked at.
    surveyed: &'a mut Option<Walk<P, S>>,
}

impl<'a, P: Survey, S: Serializer> Surveyor<'a, P, S> {
    fn leaf(self, leaf: Leaf<'_>) -> Step<S::Ok, S> {
        self.walk.leaf(leaf)
    }

    fn look(self, variant: Option<&'static str>) -> Look<'a, P, S> {
        Look {
            surveyor: self,
            outline: Outline { variant, ..Outline::default() },
            is_telling: false,
        }
    }
}

macro_rules! pass_on {
    ($($method:ident$(<$generic:ident: $bound:ident>)?($($argument:ident: $type:ty),*) -> $result:ident;)*) => {$(
        fn $method$(<$generic: $bound + ?Sized>)?(self, $($argument: $type),*) -> Step<Self::$result, S> {
            self.walk.$method($($argument),*)
        }
    )*};
}

impl<'a, P: Survey, S: Serializer> Serializer for Surveyor<'a, P, S> {
    type Ok = S::Ok;
    type Error = Fault<S::Error>;
    type SerializeSeq = <Walk<P, S> as Serializer>::SerializeSeq;
    type SerializeTuple = <Walk<P, S> as Serializer>::SerializeTuple;
    type SerializeTupleStruct = <Walk<P, S> as Serializer>::SerializeTupleStruct;
    type SerializeTupleVariant = <Walk<P, S> as Serializer>::SerializeTupleVariant;
    type SerializeMap = Map<'a, P, S>;
    type SerializeStruct = Look<'a, P, S>;
    type SerializeStructVariant = Look<'a, P, S>;

    leaf::serialize_leaves!();

    pass_on! {
        serialize_str(text: &str) -> Ok;
        collect_str<T: Display>(value: &T) -> Ok;
        serialize_some<T: Serialize>(value: &T) -> Ok;
        serialize_newtype_struct<T: Serialize>(name: &'static str, value: &T) -> Ok;
        serialize_newtype_variant<T: Serialize>(name: &'static str, index: u32, variant: &'static str, value: &T) -> Ok;
        serialize_seq(len: Option<usize>) -> SerializeSeq;
        serialize_tuple(len: usize) -> SerializeTuple;
        serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct;
        serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize) -> SerializeTupleVariant;
    }

    #[track_caller]
    fn serialize_map(self, len: Option<usize>) -> Step<Map<'a, P, S>, S> {
        if self.walk.policy.looks_at_maps() {
            Ok(Map::Looked(self.look(None)))
        } else {
            self.walk.serialize_map(len).map(Map::Written)
        }
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Step<Look<'a, P, S>, S> {
        Ok(self.look(None))
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Step<Look<'a, P, S>, S> {
        Ok(self.look(Some(variant)))
    }

    fn is_human_readable(&self) -> bool {
        self.walk.is_human_readable()
    }
}

struct Look<'a, P, S> {
    surveyor: Surveyor<'a, P, S>,
    outline: Outline,
    /// Whether the value of the last key is to be noted.
    is_telling: bool,
}

impl<P: Survey, S: Serializer> Look<'_, P, S> {
    fn key<K: Serialize + ?Sized>(&mut self, key: &K) {
        self.outline.members += 1;
        self.is_telling = self.surveyor.walk.policy.is_telling(key);
    }

    fn value<T: Serialize + ?Sized>(&mut self, value: &T) {
        if self.is_telling {
            self.surveyor.walk.policy = self.surveyor.walk.policy.note(value);
        }
    }

    /// Only the format can make an `Ok`, so the way out is an error, which nobody reads.
    fn finish(self) -> Step<S::Ok, S> {
        let Walk { policy, out } = self.surveyor.walk;
        *self.surveyor.surveyed = Some(Walk { policy: policy.surveyed(&self.outline), out });
        Err(Fault::Value(Box::default()))
    }
}

macro_rules! structs {
    ($($state:ident)*) => {$(
        impl<P: Survey, S: Serializer> ser::$state for Look<'_, P, S> {
            type Ok = S::Ok;
            type Error = Fault<S::Error>;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Step<(), S> {
                self.outline.fields.push(name);
                self.key(name);
                self.value(value);
                Ok(())
            }

            fn end(self) -> Step<S::Ok, S> {
                self.finish()
            }
        }
    )*};
}

structs!(SerializeStruct SerializeStructVariant);

enum Map<'a, P, S: Serializer> {
    Looked(Look<'a, P, S>),
    Written(Parts<P, S::SerializeMap>),
}

impl<P: Survey, S: Serializer> ser::SerializeMap for Map<'_, P, S> {
    type Ok = S::Ok;
    type Error = Fault<S::Error>;

    #[track_caller]
    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Step<(), S> {
        match self {
            Self::Looked(look) => look.key(key),
            Self::Written(parts) => parts.serialize_key(key)?,
        }
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Step<(), S> {
        match self {
            Self::Looked(look) => look.value(value),
            Self::Written(parts) => parts.serialize_value(value)?,
        }
        Ok(())
    }

    #[track_caller]
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(
        &mut self,
        key: &K,
        value: &T,
    ) -> Step<(), S> {
        match self {
            Self::Looked(_) => self.serialize_key(key).and_then(|()| self.serialize_value(value)),
            Self::Written(parts) => parts.serialize_entry(key, value),
        }
    }

    fn end(self) -> Step<S::Ok, S> {
        match self {
            Self::Looked(look) => look.finish(),
            Self::Written(parts) => parts.end(),
        }
    }
}
