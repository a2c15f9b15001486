//! The entries of a rules file.

use std::fmt;

use sensitive_internals::suggest::nearest;
use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use super::entry::{bad_rule, in_entry};
use super::group::Group;
use super::path::Path;
use super::path_rule::PathRule;
use super::settings::{BadLines, Settings, Syntax, Written};
use super::words::{ScanEntries, Shorthand, Words};
use super::{Rules, RulesBuilder};
use crate::error::Error;

impl<'de> Deserialize<'de> for Rules {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let file = input.deserialize_map(File::default()).map_err(without_content)?;
        file.into_settings()
            .and_then(|settings| RulesBuilder(settings).build())
            .map_err(de::Error::custom)
    }
}

/// What a file in JSON says, before it is compiled.
pub(super) fn settings_of(json: &str) -> Result<Settings, Error> {
    let file = serde_json::Deserializer::from_str(json).deserialize_map(File::default());
    file.map_err(|error| bad_rule(error.to_string()))?.into_settings()
}

/// A log or a key that is loaded by mistake reads as one long string, which serde would quote.
fn without_content<E: de::Error>(error: E) -> E {
    if error.to_string().contains(&format!("expected {EXPECTED}")) {
        E::custom(format_args!("these are no rules: expected {EXPECTED}"))
    } else {
        error
    }
}

const EXPECTED: &str = "a map from paths to rules";

/// The entries that are not paths.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Word {
    Extends,
    Names,
    Groups,
    Pairs,
    Lists,
    IgnoreCase,
    Embedded,
    Scan,
    BadLines,
    Otherwise,
}

const WORDS: [(&str, Word); 10] = [
    ("extends", Word::Extends),
    ("names", Word::Names),
    ("groups", Word::Groups),
    ("pairs", Word::Pairs),
    ("lists", Word::Lists),
    ("ignore_case", Word::IgnoreCase),
    ("embedded", Word::Embedded),
    ("scan", Word::Scan),
    ("bad_lines", Word::BadLines),
    ("otherwise", Word::Otherwise),
];

/// What `typed` means among `known`, or an error that suggests the nearest.
fn choose<T: Copy>(typed: &str, known: &[(&str, T)]) -> Result<T, String> {
    let words = || known.iter().map(|(word, _)| *word);
    let found = known.iter().find(|(word, _)| *word == typed).map(|(_, meaning)| *meaning);
    found.ok_or_else(|| match nearest(typed, words()) {
        Some(word) => format!("unknown word `{typed}`; did you mean `{word}`?"),
        None => format!(
            "unknown word `{typed}`; expected `{}`",
            words().collect::<Vec<_>>().join("`, `")
        ),
    })
}

/// The next value, with an error that names its entry.
fn value_of<'de, T: Deserialize<'de>, A: MapAccess<'de>>(
    key: &str,
    map: &mut A,
) -> Result<T, A::Error> {
    map.next_value().map_err(|error| refuse(key, error.to_string().trim_end()))
}

fn rule_of<'de, A: MapAccess<'de>>(key: &str, map: &mut A) -> Result<PathRule, A::Error> {
    let Shorthand::<Words>(words) = value_of(key, map)?;
    words.into_rule().map_err(|error| de::Error::custom(in_entry(key, error)))
}

fn refuse<E: de::Error>(key: &str, cause: &str) -> E {
    E::custom(in_entry(key, bad_rule(cause.to_owned())))
}

/// What a file says. Where it says nothing, the rules that it extends decide.
#[derive(Default)]
struct File {
    base: Option<Rules>,
    own: RulesBuilder,
    pairs: Option<bool>,
    lists: Option<bool>,
    ignore_case: Option<bool>,
    embedded: Option<bool>,
    bad_lines: Option<BadLines>,
}

impl File {
    fn read<'de, A: MapAccess<'de>>(
        &mut self,
        key: &str,
        word: Word,
        map: &mut A,
    ) -> Result<(), A::Error> {
        let mistyped = |cause: String| refuse::<A::Error>(key, &cause);
        match word {
            Word::Extends => {
                choose(&value_of::<String, A>(key, map)?, &[("common", ())]).map_err(mistyped)?;
                self.base = Some(Rules::common());
            }
            Word::Names => {
                let NameRules(names) = value_of(key, map)?;
                let own = std::mem::take(&mut self.own);
                self.own = names.into_iter().fold(own, |own, (name, rule)| own.name(&name, rule));
            }
            Word::Groups => {
                for Group { names, rule, conditions } in value_of::<Vec<Group>, A>(key, map)? {
                    let syntax = Syntax::Grouped(conditions);
                    let add = |own: RulesBuilder, name: &String| {
                        own.add(syntax.clone(), name, rule.clone())
                    };
                    self.own = names.iter().fold(std::mem::take(&mut self.own), add);
                }
            }
            Word::Lists => self.lists = Some(value_of(key, map)?),
            Word::Pairs => self.pairs = Some(value_of(key, map)?),
            Word::IgnoreCase => self.ignore_case = Some(value_of(key, map)?),
            Word::Embedded => self.embedded = Some(value_of(key, map)?),
            Word::Scan => {
                let rules = value_of::<ScanEntries, A>(key, map)?.into_rules();
                self.own.0.scan =
                    Some(rules.map_err(|error| de::Error::custom(in_entry(key, error)))?);
            }
            Word::BadLines => {
                let known =
                    [("stop", BadLines::Stop), ("drop", BadLines::Drop), ("text", BadLines::Text)];
                self.bad_lines =
                    Some(choose(&value_of::<String, A>(key, map)?, &known).map_err(mistyped)?);
            }
            Word::Otherwise => self.own.0.otherwise = Some(rule_of(key, map)?),
        }
        Ok(())
    }

    fn into_settings(self) -> Result<Settings, Error> {
        let RulesBuilder(base) = self.base.as_ref().map(Rules::extend).unwrap_or_default();
        let RulesBuilder(own) = self.own;
        let newer =
            own.rules.into_iter().map(|rule| Written { generation: base.generation, ..rule });
        let settings = Settings {
            rules: base.rules.into_iter().chain(newer).collect(),
            otherwise: own.otherwise.or(base.otherwise),
            scan: match (base.scan, own.scan) {
                (Some(base), Some(own)) if !own.is_empty() => Some([base, own].concat()),
                (base, own) => own.or(base),
            },
            pairs: self.pairs.unwrap_or(base.pairs),
            lists: self.lists.unwrap_or(base.lists),
            ignore_case: self.ignore_case.unwrap_or(base.ignore_case),
            embedded: self.embedded.unwrap_or(base.embedded),
            bad_lines: self.bad_lines.unwrap_or(base.bad_lines),
            extends_common: base.extends_common,
            generation: base.generation,
        };
        // An emptied file must not turn protection off without a word.
        if settings.rules.is_empty()
            && settings.otherwise.is_none()
            && settings.scan.as_ref().is_none_or(Vec::is_empty)
        {
            return Err(bad_rule(
                "there are no rules; to protect nothing, give the path `$` the rule `public`",
            ));
        }
        Ok(settings)
    }
}

impl<'de> Visitor<'de> for File {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(EXPECTED)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        let mut seen = Vec::new();
        while let Some(key) = map.next_key::<String>()? {
            match choose(&key, &WORDS) {
                Ok(word) if seen.contains(&word) => {
                    return Err(refuse(&key, "it is repeated; keep one"));
                }
                Ok(word) => {
                    seen.push(word);
                    self.read(&key, word, &mut map)?;
                }
                Err(cause)
                    if !key.contains('$')
                        && nearest(&key, WORDS.map(|(word, _)| word)).is_some() =>
                {
                    return Err(refuse(&key, &cause));
                }
                Err(_) => {
                    // The value is not read yet, as an error would quote it and it may be data.
                    Path::parse(&key).map_err(|error| de::Error::custom(in_entry(&key, error)))?;
                    self.own = self.own.path(&key, rule_of(&key, &mut map)?);
                }
            }
        }
        Ok(self)
    }
}

/// The map under `names`.
struct NameRules(Vec<(String, PathRule)>);

impl<'de> Deserialize<'de> for NameRules {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for NameRules {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map from names to rules, such as `{ \"*password*\": \"redact\" }`")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(name) = map.next_key::<String>()? {
            // One indent too many, or a line below TOML's `[names]`, must not turn an entry off.
            // The others are names that members have, and a misplaced one fails as a rule.
            let may_be_member = |word| matches!(word, Word::Names | Word::Groups | Word::Lists);
            if choose(&name, &WORDS).is_ok_and(|word| !may_be_member(word)) {
                let cause = "this entry belongs outside `names`; for a member of that name, write it in capitals";
                return Err(refuse(&name, cause));
            }
            let rule = rule_of(&name, &mut map)?;
            self.0.push((name, rule));
        }
        Ok(self)
    }
}
