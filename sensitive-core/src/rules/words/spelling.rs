//! The ways to spell a map of words, and the error for a mistyped one.

use std::fmt;

use sensitive_internals::suggest::nearest;
use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};

/// Options that a file can give as a map, or as one word.
pub(crate) trait Options: Default {
    fn from_word<E: de::Error>(word: &str) -> Result<Self, E>;

    fn from_map<'de, A: MapAccess<'de>>(map: A) -> Result<Self, A::Error>;
}

/// A map of options, or one word, which stands for `{ word: true }`, or `true` for no options.
pub(crate) struct Shorthand<T>(pub(in crate::rules) T);

impl<'de, T: Options> Deserialize<'de> for Shorthand<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Self(T::default())).map(Self)
    }
}

impl<'de, T: Options> Visitor<'de> for Shorthand<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a word such as \"redact\", or a map of options")
    }

    fn visit_bool<E: de::Error>(self, on: bool) -> Result<T, E> {
        if on { Ok(self.0) } else { Err(E::invalid_value(de::Unexpected::Bool(on), &self)) }
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<T, E> {
        T::from_word(word)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        T::from_map(map)
    }
}

/// What `typed` means among `known`. The error calls it a `kind`, and suggests the nearest.
pub(crate) fn look_up<T: Copy, E: de::Error>(
    kind: &str,
    typed: &str,
    known: &[(&str, T)],
) -> Result<T, E> {
    if let Some(&(_, meaning)) = known.iter().find(|(name, _)| *name == typed) {
        return Ok(meaning);
    }
    let names = known.iter().map(|(name, _)| *name);
    let hint = match nearest(typed, names.clone()) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("expected one of `{}`", names.collect::<Vec<_>>().join("`, `")),
    };
    Err(E::custom(format!("unknown {kind} `{typed}`; {hint}")))
}

/// Gives `take` each key of a map, for it to read the value. Unknown and repeated keys are refused.
pub(crate) fn each_key<'de, A: MapAccess<'de>, K: Copy + PartialEq>(
    mut map: A,
    known: &[(&str, K)],
    mut take: impl FnMut(K, &mut A) -> Result<(), A::Error>,
) -> Result<(), A::Error> {
    let mut seen = Vec::new();
    while let Some(typed) = map.next_key::<String>()? {
        let key = look_up("field", &typed, known)?;
        if seen.contains(&key) {
            return Err(de::Error::custom(format!("duplicate field `{typed}`")));
        }
        seen.push(key);
        take(key, &mut map)?;
    }
    Ok(())
}
