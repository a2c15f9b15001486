//! Opens a `RawValue`, so that a policy sees its leaves.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde::ser::{Error, Serialize, SerializeMap, Serializer};
use serde_json::value::RawValue;

use super::leaf::{Leaf, RAW_JSON};
use super::walk::{Nest, Policy};

/// A `RawValue` can be nested to any depth, and each level here takes stack.
const MAX_DEPTH: u8 = 128;

/// JSON text that serializes as its parts. Unlike a `Value`, it keeps member order, repeated
/// keys and the digits of big numbers.
pub(crate) struct OpenedJson<'a, P> {
    policy: P,
    json: &'a str,
    depth: u8,
}

impl<'a, P: Policy> OpenedJson<'a, P> {
    pub(crate) fn new(policy: P, json: &'a str) -> Self {
        Self { policy, json: json.trim(), depth: 0 }
    }

    fn part(&self, part: &'a RawValue) -> Self {
        Self { policy: self.policy, json: part.get(), depth: self.depth + 1 }
    }

    fn parse<T: Deserialize<'a>, E: Error>(&self) -> Result<T, E> {
        serde_json::from_str(self.json).map_err(|_| self.policy.failed("invalid raw JSON"))
    }
}

impl<P: Policy> Serialize for OpenedJson<'_, P> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.json.as_bytes().first() {
            Some(b'[' | b'{') if self.depth == MAX_DEPTH => {
                Err(self.policy.failed("raw JSON is nested too deeply"))
            }
            Some(b'[') => {
                out.collect_seq(self.parse::<Vec<_>, _>()?.into_iter().map(|item| self.part(item)))
            }
            Some(b'{') => {
                let Members(members) = self.parse()?;
                let policy = self.policy.enter::<S::Error>(Nest::Map { sized: true })?;
                let mut map = out.serialize_map(Some(members.len()))?;
                for (key, value) in members {
                    let (policy, renamed) = policy.at_entry::<_, S::Error>(&key)?;
                    map.serialize_entry(
                        &renamed.unwrap_or(key),
                        &Self { policy, ..self.part(value) },
                    )?;
                }
                map.end()
            }
            Some(b'"') => self.policy.text(&self.parse::<String, _>()?, out),
            Some(b't' | b'f') => self.policy.leaf(Leaf::Bool(self.parse()?), out),
            Some(b'n') => self.policy.leaf(Leaf::Unit, out),
            _ => self.policy.leaf(Leaf::Number(self.json, RAW_JSON), out),
        }
    }
}

struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
