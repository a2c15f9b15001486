//! Reads the value of each word.

use sensitive_internals::words::{Place, Word};
use serde::Deserialize;
use serde::de::value::MapDeserializer;
use serde::de::{self, MapAccess};

use super::scan::Detectors;
use super::spelling::{Options, Shorthand, each_key};
use super::{Encrypt, Replacement, Words};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum NoMatch {
    Keep,
}

impl Options for Words {
    fn from_word<E: de::Error>(word: &str) -> Result<Self, E> {
        match word.strip_prefix("scan(").and_then(|list| list.strip_suffix(')')) {
            Some(list) => {
                Self::from_map(MapDeserializer::new([(Word::Scan.name(), list)].into_iter()))
            }
            None if word == Word::Replace.name() => {
                Err(E::custom("`replace` needs a value, as in `{ replace: 0 }`"))
            }
            None => Self::from_map(MapDeserializer::new([(word, true)].into_iter())),
        }
    }

    fn from_map<'de, A: MapAccess<'de>>(map: A) -> Result<Self, A::Error> {
        let known: Vec<_> = Word::all_in(Place::File).map(|word| (word.name(), word)).collect();
        let mut words = Self::default();
        each_key(map, &known, |word, map| words.take(word, map))?;
        Ok(words)
    }
}

/// Serde's own message would name a Rust type.
fn number<'de, T: Deserialize<'de>, A: MapAccess<'de>>(
    word: Word,
    map: &mut A,
) -> Result<T, A::Error> {
    map.next_value().map_err(|_| {
        let word = word.name();
        de::Error::custom(format_args!(
            "`{word}` needs a small whole number with no quotes, as in `{{ {word}: 2 }}`"
        ))
    })
}

impl Words {
    fn take<'de, A: MapAccess<'de>>(&mut self, word: Word, map: &mut A) -> Result<(), A::Error> {
        match word {
            Word::Mask => self.symbol = Some(map.next_value()?),
            Word::KeepFront => self.given.keep_front = Some(number(word, map)?),
            Word::KeepBack => self.given.keep_back = Some(number(word, map)?),
            Word::Width => self.given.width = Some(number(word, map)?),
            // A template is text, even where YAML could read it as a number.
            Word::Replace if self.given.has(Word::Pattern) => {
                self.replace = Some(Replacement::Text(map.next_value()?));
            }
            Word::Replace => {
                self.replace = Some(map.next_value()?);
                self.given.typed_replace = !matches!(self.replace, Some(Replacement::Text(_)));
            }
            Word::Pattern => self.pattern = map.next_value()?,
            Word::Group => self.group = Some(map.next_value()?),
            Word::NoMatch => NoMatch::Keep = map.next_value()?,
            Word::Round => self.decimals = number(word, map)?,
            Word::Encrypt => Shorthand(self.encrypt) = map.next_value()?,
            Word::Scan => match map.next_value()? {
                Detectors::Off => return Ok(()),
                Detectors::Usual => {}
                Detectors::Listed(detectors) => self.detectors = Some(detectors),
            },
            _ if map.next_value()? => {}
            _ => return Ok(()),
        }
        self.given.words.push(word);
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum EncryptKey {
    Label,
    Deterministic,
    AcceptPlaintext,
}

impl Options for Encrypt {
    fn from_word<E: de::Error>(word: &str) -> Result<Self, E> {
        Self::from_map(MapDeserializer::new([(word, true)].into_iter()))
    }

    fn from_map<'de, A: MapAccess<'de>>(map: A) -> Result<Self, A::Error> {
        let known = [
            ("label", EncryptKey::Label),
            ("deterministic", EncryptKey::Deterministic),
            ("accept_plaintext", EncryptKey::AcceptPlaintext),
        ];
        let mut options = Self::default();
        each_key(map, &known, |key, map| {
            match key {
                EncryptKey::Label => options.label = map.next_value()?,
                EncryptKey::Deterministic => options.deterministic = map.next_value()?,
                EncryptKey::AcceptPlaintext => options.accept_plaintext = map.next_value()?,
            }
            Ok(())
        })?;
        Ok(options)
    }
}
