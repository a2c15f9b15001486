//! One rule of a config file, in the attributes' own words.

use std::fmt;

use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, MapDeserializer};
use serde::de::{self, Deserializer, MapAccess, Visitor};

use super::path_rule::PathRule;
use super::table::bad_rule;
use crate::error::Error;
use crate::mask::Mask;

/// A map of options, or one word, which stands for `{ word: true }`, or `true` for no options.
pub(super) struct Shorthand<T>(pub(super) T);

impl<'de, T: Deserialize<'de> + Default> Deserialize<'de> for Shorthand<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Self(T::default())).map(Self)
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Shorthand<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a word such as \"redact\", or a map of options")
    }

    fn visit_bool<E: de::Error>(self, on: bool) -> Result<T, E> {
        if on { Ok(self.0) } else { Err(E::invalid_value(de::Unexpected::Bool(on), &self)) }
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<T, E> {
        T::deserialize(MapDeserializer::new([(word, true)].into_iter()))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(map))
    }
}

/// Takes no null, which serde would otherwise read as a missing word.
fn given<'de, T: Deserialize<'de>, D: Deserializer<'de>>(input: D) -> Result<Option<T>, D::Error> {
    T::deserialize(input).map(Some)
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Words {
    redact: bool,
    email: bool,
    name: bool,
    phone: bool,
    card: bool,
    id_number: bool,
    ip: bool,
    hash: bool,
    omit: bool,
    public: bool,
    #[serde(deserialize_with = "given")]
    encrypt: Option<Shorthand<Encrypt>>,
    #[serde(deserialize_with = "given")]
    round: Option<u8>,
    #[serde(deserialize_with = "given")]
    pattern: Option<String>,
    #[serde(deserialize_with = "given")]
    replace: Option<String>,
    #[serde(deserialize_with = "given")]
    mask: Option<char>,
    #[serde(deserialize_with = "given")]
    keep_front: Option<usize>,
    #[serde(deserialize_with = "given")]
    keep_back: Option<usize>,
    #[serde(deserialize_with = "given")]
    width: Option<usize>,
    #[serde(deserialize_with = "given")]
    group: Option<Group>,
    #[serde(deserialize_with = "given")]
    no_match: Option<NoMatch>,
    required: bool,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Encrypt {
    label: Option<String>,
    deterministic: bool,
    accept_plaintext: bool,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a group's number or name")]
#[cfg_attr(not(feature = "pattern"), expect(dead_code))]
enum Group {
    Number(usize),
    Name(String),
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum NoMatch {
    Keep,
}

/// A rule before its options.
enum Base {
    Mask(Mask),
    Other(PathRule),
}

impl Words {
    pub(super) fn into_rule(self) -> Result<PathRule, Error> {
        let rule = match self.base()? {
            Base::Mask(mask) => self.with_options(mask)?.into(),
            Base::Other(_)
                if self.has_ends() || self.replace.is_some() || self.has_pattern_options() =>
            {
                return Err(bad_rule("this rule takes none of a mask's options; remove them"));
            }
            Base::Other(rule) => rule,
        };
        Ok(if self.required { rule.required() } else { rule })
    }

    fn has_ends(&self) -> bool {
        self.mask.is_some() || self.keep_front.or(self.keep_back).or(self.width).is_some()
    }

    fn has_pattern_options(&self) -> bool {
        self.group.is_some() || self.no_match.is_some()
    }

    fn base(&self) -> Result<Base, Error> {
        let mask = |given: bool, mask| given.then_some(Ok(Base::Mask(mask)));
        let bases = [
            ("redact", mask(self.redact, Mask::redact())),
            ("email", mask(self.email, Mask::email())),
            ("name", mask(self.name, Mask::name())),
            ("phone", mask(self.phone, Mask::phone())),
            ("card", mask(self.card, Mask::card())),
            ("id_number", mask(self.id_number, Mask::id_number())),
            ("ip", mask(self.ip, Mask::ip())),
            ("pattern", self.pattern.as_deref().map(|regex| pattern(regex).map(Base::Mask))),
            ("round", self.round.map(|decimals| Ok(Base::Other(PathRule::round(decimals))))),
            ("omit", self.omit.then(|| Ok(Base::Other(PathRule::omit())))),
            ("public", self.public.then(|| Ok(Base::Other(PathRule::public())))),
            ("hash", self.hash.then(|| keyed(None).map(Base::Other))),
            (
                "encrypt",
                self.encrypt.as_ref().map(|options| keyed(Some(&options.0)).map(Base::Other)),
            ),
        ];
        let mut given = bases.into_iter().filter_map(|(word, base)| Some((word, base?)));
        match (given.next(), given.next()) {
            (Some((first, _)), Some((second, _))) => {
                Err(bad_rule(format!("`{second}` does not go with `{first}`; remove one")))
            }
            (Some((_, base)), None) => base,
            (None, _) => {
                Ok(Base::Mask(if self.has_ends() { Mask::keep(0, 0) } else { Mask::redact() }))
            }
        }
    }

    fn with_options(&self, mask: Mask) -> Result<Mask, Error> {
        let mask = self.keep_front.into_iter().try_fold(mask, Mask::keep_front)?;
        let mask = self.keep_back.into_iter().try_fold(mask, Mask::keep_back)?;
        let mask = self.width.into_iter().try_fold(mask, Mask::width)?;
        let mask = self.mask.into_iter().try_fold(mask, Mask::mask)?;
        let mask = self.replace.as_deref().into_iter().try_fold(mask, Mask::replace)?;
        self.with_pattern_options(mask)
    }

    #[cfg(feature = "pattern")]
    fn with_pattern_options(&self, mask: Mask) -> Result<Mask, Error> {
        let mask = match &self.group {
            Some(Group::Number(number)) => mask.group(*number)?,
            Some(Group::Name(name)) => mask.named_group(name)?,
            None => mask,
        };
        if self.no_match.is_some() { mask.keep_no_match() } else { Ok(mask) }
    }

    #[cfg(not(feature = "pattern"))]
    fn with_pattern_options(&self, mask: Mask) -> Result<Mask, Error> {
        if self.has_pattern_options() { pattern("") } else { Ok(mask) }
    }
}

#[cfg(feature = "pattern")]
fn pattern(regex: &str) -> Result<Mask, Error> {
    Mask::pattern(regex)
}

#[cfg(not(feature = "pattern"))]
fn pattern(_: &str) -> Result<Mask, Error> {
    Err(bad_rule("this needs the `pattern` feature of `sensitive-core`"))
}

/// `encrypt` with these options, or else `hash`.
#[cfg(feature = "encrypt")]
fn keyed(options: Option<&Encrypt>) -> Result<PathRule, Error> {
    let Some(options) = options else {
        return Ok(PathRule::hash());
    };
    let rule = options.label.as_deref().into_iter().fold(PathRule::encrypt(), PathRule::label);
    let rule = if options.deterministic { rule.deterministic() } else { rule };
    Ok(if options.accept_plaintext { rule.accept_plaintext() } else { rule })
}

#[cfg(not(feature = "encrypt"))]
fn keyed(_: Option<&Encrypt>) -> Result<PathRule, Error> {
    Err(bad_rule("this needs the `encrypt` feature of `sensitive-core`"))
}
