//! The value of `scan`, as a word of one rule and as an entry of a whole file.

use std::fmt;

use sensitive_internals::words::{DETECTORS, Detector};
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::Words;
use super::spelling::{Options, look_up};
use crate::error::Error;
use crate::mask::Mask;
use crate::rules::path_rule::PathRule;

/// The detectors in a text such as `email, card`.
fn detectors<E: de::Error>(names: &str) -> Result<Vec<Detector>, E> {
    names.split(',').map(|name| look_up("detector", name.trim(), DETECTORS)).collect()
}

/// The word's value.
pub(crate) enum Detectors {
    Off,
    Usual,
    Listed(Vec<Detector>),
}

impl<'de> Deserialize<'de> for Detectors {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Self::Off)
    }
}

impl<'de> Visitor<'de> for Detectors {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("true, or a list of detectors")
    }

    fn visit_bool<E>(self, on: bool) -> Result<Self, E> {
        Ok(if on { Self::Usual } else { Self::Off })
    }

    fn visit_str<E: de::Error>(self, names: &str) -> Result<Self, E> {
        detectors(names).map(Self::Listed)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self, A::Error> {
        let mut listed = Vec::new();
        while let Some(name) = list.next_element::<String>()? {
            listed.push(look_up("detector", &name, DETECTORS)?);
        }
        Ok(Self::Listed(listed))
    }
}

/// The entry's value: a bool, a detector, a rule that searches, or a list of those.
pub(crate) struct ScanEntries(Vec<Result<PathRule, Error>>);

impl ScanEntries {
    pub(crate) fn into_rules(self) -> Result<Vec<PathRule>, Error> {
        self.0.into_iter().collect()
    }
}

impl<'de> Deserialize<'de> for ScanEntries {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for ScanEntries {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("true, or a list of detectors and `{ pattern }` entries")
    }

    fn visit_bool<E>(self, on: bool) -> Result<Self, E> {
        Ok(Self(Vec::from_iter(on.then(|| Ok(Mask::scan().into())))))
    }

    fn visit_str<E: de::Error>(self, names: &str) -> Result<Self, E> {
        Ok(Self(vec![Mask::scan_for(detectors::<E>(names)?).map(PathRule::from)]))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
        Ok(Self(vec![Words::from_map(map)?.into_rule()]))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(Self(entries)) = list.next_element()? {
            self.0.extend(entries);
        }
        if self.0.is_empty() {
            return Err(de::Error::custom("the list is empty; to scan for nothing, write `false`"));
        }
        Ok(self)
    }
}
