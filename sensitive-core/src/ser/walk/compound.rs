//! A walk inside a sequence, map, struct or variant.

use serde::ser::{self, Serialize, SerializeStruct as _, Serializer};
use serde_json::value::RawValue;

use super::{Fault, Nest, Policy, Step, VariantName, Walk, Walked};
use crate::ser::find_leaf::find_leaf;
use crate::ser::leaf::{Leaf, RAW_JSON, RAW_NUMBER};

pub(super) struct Parts<P, C> {
    policy: P,
    out: C,
    count: usize,
    /// The policy for the value whose key was just written.
    keyed: P,
}

impl<P: Policy, C> Parts<P, C> {
    pub(super) fn new(policy: P, out: C) -> Self {
        Self { policy, out, count: 0, keyed: policy }
    }

    fn element<'a, T: ?Sized>(&mut self, value: &'a T) -> Option<Walked<'a, P, T>> {
        let policy = self.policy.at_index(self.count);
        self.count += 1;
        (!policy.leaves_out()).then_some(Walked(policy, value))
    }

    /// Moves to a map's next entry, and gives what its key is written as, if that is to change.
    #[track_caller]
    fn entry<K: Serialize + ?Sized, E: ser::Error>(
        &mut self,
        key: &K,
    ) -> Result<Option<String>, E> {
        let (keyed, renamed) = self.policy.at_entry(key)?;
        (self.keyed, self.count) = (keyed, self.count + 1);
        Ok(renamed)
    }

    fn field<'a, T: ?Sized>(
        &mut self,
        name: &'static str,
        value: &'a T,
    ) -> Option<Walked<'a, P, T>> {
        self.count += 1;
        let policy = self.policy.at_name(name);
        (!policy.leaves_out()).then_some(Walked(policy, value))
    }
}

macro_rules! sequences {
    ($($state:ident::$method:ident)*) => {$(
        impl<P: Policy, C: ser::$state> ser::$state for Parts<P, C> {
            type Ok = C::Ok;
            type Error = Fault<C::Error>;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Self::Error> {
                self.element(value).map_or(Ok(()), |value| Ok(self.out.$method(&value)?))
            }

            fn end(self) -> Result<C::Ok, Self::Error> {
                Ok(self.out.end()?)
            }
        }
    )*};
}

sequences! {
    SerializeSeq::serialize_element
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
    SerializeTupleVariant::serialize_field
}

macro_rules! structs {
    ($($state:ident)*) => {$(
        impl<P: Policy, C: ser::$state> ser::$state for Parts<P, C> {
            type Ok = C::Ok;
            type Error = Fault<C::Error>;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Self::Error> {
                match self.field(name, value) {
                    Some(value) => Ok(self.out.serialize_field(self.policy.rename(name), &value)?),
                    None => ser::$state::skip_field(self, name),
                }
            }

            fn skip_field(&mut self, name: &'static str) -> Result<(), Self::Error> {
                Ok(self.out.skip_field(self.policy.rename(name))?)
            }

            fn end(self) -> Result<C::Ok, Self::Error> {
                self.policy.leave::<C::Error>(self.count)?;
                Ok(self.out.end()?)
            }
        }
    )*};
}

structs!(SerializeStruct SerializeStructVariant);

impl<P: Policy, C: ser::SerializeMap> ser::SerializeMap for Parts<P, C> {
    type Ok = C::Ok;
    type Error = Fault<C::Error>;

    #[track_caller]
    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<(), Self::Error> {
        match self.entry::<K, C::Error>(key)? {
            _ if self.keyed.leaves_out() => Ok(()),
            Some(name) => Ok(self.out.serialize_key(name.as_str())?),
            None => Ok(self.out.serialize_key(key)?),
        }
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Self::Error> {
        if self.keyed.leaves_out() {
            Ok(())
        } else {
            Ok(self.out.serialize_value(&Walked(self.keyed, value))?)
        }
    }

    #[track_caller]
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(
        &mut self,
        key: &K,
        value: &T,
    ) -> Result<(), Self::Error> {
        let renamed = self.entry::<K, C::Error>(key)?;
        let value = Walked(self.keyed, value);
        match renamed {
            _ if value.0.leaves_out() => Ok(()),
            Some(name) => Ok(self.out.serialize_entry(name.as_str(), &value)?),
            None => Ok(self.out.serialize_entry(key, &value)?),
        }
    }

    fn end(self) -> Result<C::Ok, Self::Error> {
        self.policy.leave::<C::Error>(self.count)?;
        Ok(self.out.end()?)
    }
}

pub(super) enum Struct<P, S: Serializer> {
    Fields(Parts<P, S::SerializeStruct>),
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
        let (name, pending, written) = match self {
            Self::Fields(parts) => return parts.serialize_field(key, value),
            Self::Raw { name, pending, written } => (*name, pending, written),
        };
        let mut result = None;
        find_leaf(value, &mut |leaf| {
            if let Leaf::Str(text) = leaf {
                let leaf = if name == RAW_JSON {
                    Leaf::Json(text)
                } else {
                    Leaf::Number(text, RAW_NUMBER)
                };
                result = pending.take().map(|walk| walk.leaf(leaf));
            }
        });
        *written = result.transpose()?;
        Ok(())
    }

    fn skip_field(&mut self, key: &'static str) -> Step<(), S> {
        match self {
            Self::Fields(parts) => parts.skip_field(key),
            Self::Raw { .. } => Ok(()),
        }
    }

    fn end(self) -> Step<S::Ok, S> {
        match self {
            Self::Fields(parts) => parts.end(),
            Self::Raw { written, .. } => {
                written.ok_or_else(|| ser::Error::custom("raw JSON without its text"))
            }
        }
    }
}

pub(super) enum Variant<P, S, C> {
    Open(Parts<P, C>),
    Held(Walk<P, S>, VariantName, Held),
}

/// The fields of a variant, gathered into one value. A tuple's have no names.
pub(super) struct Held {
    nest: Nest,
    fields: Vec<(&'static str, Box<RawValue>)>,
}

impl Held {
    pub(super) fn new(nest: Nest) -> Self {
        Self { nest, fields: Vec::new() }
    }
}

impl Serialize for Held {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if self.nest == Nest::Seq {
            return out.collect_seq(self.fields.iter().map(|(_, value)| value));
        }
        let mut out = out.serialize_struct("Held", self.fields.len())?;
        self.fields.iter().try_for_each(|(name, value)| out.serialize_field(name, value))?;
        out.end()
    }
}

macro_rules! variants {
    ($($state:ident($($key:ident)?) held as $name:expr; { $($more:item)* })*) => {$(
        impl<P: Policy, S: Serializer> ser::$state for Variant<P, S, S::$state> {
            type Ok = S::Ok;
            type Error = Fault<S::Error>;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Step<(), S> {
                match self {
                    Self::Open(parts) => ser::$state::serialize_field(parts, $($key,)? value)?,
                    Self::Held(walk, _, held) => held.fields.push(($name, walk.policy.hold::<T, S::Error>(value)?)),
                }
                Ok(())
            }

            $($more)*

            fn end(self) -> Step<S::Ok, S> {
                match self {
                    Self::Open(parts) => ser::$state::end(parts),
                    Self::Held(walk, name, held) => walk.write_variant(name, &held),
                }
            }
        }
    )*};
}

variants! {
    SerializeTupleVariant() held as ""; {}
    SerializeStructVariant(key) held as key; {
        fn skip_field(&mut self, key: &'static str) -> Step<(), S> {
            match self {
                Self::Open(parts) => ser::SerializeStructVariant::skip_field(parts, key),
                Self::Held(..) => Ok(()),
            }
        }
    }
}
