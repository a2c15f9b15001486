//! The one serializer adapter: it keeps a value's shape, and lets a [`Policy`] decide each leaf.

mod compound;
mod fault;
mod policy;
mod survey;

use std::fmt::{Display, Write};

use serde::ser::{self, Serialize, SerializeMap, Serializer};

use self::compound::{Held, Parts, Struct, Variant};
use self::fault::Fault;
pub(crate) use self::policy::{Nest, Policy};
pub(crate) use self::survey::{Outline, Survey, survey_and_walk};
use super::leaf::{Leaf, RAW_JSON, RAW_NUMBER};
use crate::mask::Buffer;

/// A value that serializes through a policy.
pub(crate) struct Walked<'a, P, T: ?Sized>(pub(crate) P, pub(crate) &'a T);

impl<P: Policy, T: Serialize + ?Sized> Serialize for Walked<'_, P, T> {
    #[inline]
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.0.value(self.1, out)
    }
}

/// Goes one level into a value.
#[inline]
pub(crate) fn walk<P: Policy, T: Serialize + ?Sized, S: Serializer>(
    policy: P,
    value: &T,
    out: S,
) -> Result<S::Ok, S::Error> {
    value.serialize(Walk { policy, out }).map_err(|fault| fault.into_error(policy))
}

struct Walk<P, S> {
    policy: P,
    out: S,
}

type Step<T, S> = Result<T, Fault<<S as Serializer>::Error>>;

/// An enum's name, and a variant's index and name.
type VariantName = (&'static str, u32, &'static str);

impl<P: Policy, S: Serializer> Walk<P, S> {
    #[inline]
    fn leaf(self, leaf: Leaf<'_>) -> Step<S::Ok, S> {
        Ok(self.policy.leaf(leaf, self.out)?)
    }

    #[inline]
    fn enter(self, nest: Nest) -> Step<Self, S> {
        Ok(Self { policy: self.policy.enter::<S::Error>(nest)?, out: self.out })
    }

    #[inline]
    fn open<C>(
        self,
        nest: Nest,
        open: impl FnOnce(P, S) -> Result<C, S::Error>,
    ) -> Step<Parts<P, C>, S> {
        let Self { policy, out } = self.enter(nest)?;
        Ok(Parts::new(policy, open(policy, out)?))
    }

    fn enter_variant(self, variant: &'static str) -> Step<Self, S> {
        self.enter(Nest::Variant).map(|walk| Self { policy: walk.policy.at_name(variant), ..walk })
    }

    fn open_variant<C>(
        self,
        name: VariantName,
        nest: Nest,
        open: impl FnOnce(P, S) -> Result<C, S::Error>,
    ) -> Step<Variant<P, S, C>, S> {
        let content = self.enter_variant(name.2)?;
        if content.policy.takes_whole() {
            return Ok(Variant::Held(content, name, Held::new(nest)));
        }
        content.open(nest, open).map(Variant::Open)
    }

    /// Writes a variant whose content is one value, once the variant has been entered.
    fn write_variant<T: Serialize + ?Sized>(
        self,
        (name, index, variant): VariantName,
        content: &T,
    ) -> Step<S::Ok, S> {
        if self.policy.leaves_out() {
            return Ok(self.out.serialize_map(Some(0))?.end()?);
        }
        Ok(self.out.serialize_newtype_variant(
            name,
            index,
            variant,
            &Walked(self.policy, content),
        )?)
    }
}

impl<P: Policy, S: Serializer> Serializer for Walk<P, S> {
    type Ok = S::Ok;
    type Error = Fault<S::Error>;
    type SerializeSeq = Parts<P, S::SerializeSeq>;
    type SerializeTuple = Parts<P, S::SerializeTuple>;
    type SerializeTupleStruct = Parts<P, S::SerializeTupleStruct>;
    type SerializeMap = Parts<P, S::SerializeMap>;
    type SerializeStruct = Struct<P, S>;
    type SerializeTupleVariant = Variant<P, S, S::SerializeTupleVariant>;
    type SerializeStructVariant = Variant<P, S, S::SerializeStructVariant>;

    super::leaf::serialize_leaves!();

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
        let Self { policy, out } = self.enter(Nest::Some)?;
        Ok(out.serialize_some(&Walked(policy, value))?)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Step<S::Ok, S> {
        let Self { policy, out } = self.enter(Nest::Newtype)?;
        Ok(out.serialize_newtype_struct(name, &Walked(policy, value))?)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Step<S::Ok, S> {
        self.enter_variant(variant)?.write_variant((name, index, variant), value)
    }

    fn serialize_seq(self, len: Option<usize>) -> Step<Self::SerializeSeq, S> {
        self.open(Nest::Seq, |policy, out| {
            out.serialize_seq(len.map(|len| policy.kept_elements(len)))
        })
    }

    fn serialize_tuple(self, len: usize) -> Step<Self::SerializeTuple, S> {
        self.open(Nest::Seq, |policy, out| out.serialize_tuple(policy.kept_elements(len)))
    }

    fn serialize_tuple_struct(
        self,
        name: &'static str,
        len: usize,
    ) -> Step<Self::SerializeTupleStruct, S> {
        self.open(Nest::Seq, |policy, out| {
            out.serialize_tuple_struct(name, policy.kept_elements(len))
        })
    }

    /// A policy can ask who opened a map and who wrote each key, also through another walk.
    #[track_caller]
    fn serialize_map(self, len: Option<usize>) -> Step<Self::SerializeMap, S> {
        let policy = self.policy.enter::<S::Error>(Nest::Map { sized: len.is_some() })?;
        Ok(Parts::new(policy, self.out.serialize_map(policy.kept_entries(len))?))
    }

    fn serialize_struct(self, name: &'static str, len: usize) -> Step<Struct<P, S>, S> {
        match name {
            RAW_JSON | RAW_NUMBER => Ok(Struct::Raw { name, pending: Some(self), written: None }),
            _ => self
                .open(Nest::Struct, |policy, out| {
                    out.serialize_struct(name, policy.kept_fields(len))
                })
                .map(Struct::Fields),
        }
    }

    fn serialize_tuple_variant(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        len: usize,
    ) -> Step<Self::SerializeTupleVariant, S> {
        self.open_variant((name, index, variant), Nest::Seq, |policy, out| {
            out.serialize_tuple_variant(name, index, variant, policy.kept_elements(len))
        })
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        len: usize,
    ) -> Step<Self::SerializeStructVariant, S> {
        self.open_variant((name, index, variant), Nest::Struct, |policy, out| {
            out.serialize_struct_variant(name, index, variant, policy.kept_fields(len))
        })
    }

    fn is_human_readable(&self) -> bool {
        self.policy.is_human_readable(&self.out)
    }
}
