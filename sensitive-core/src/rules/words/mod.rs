//! One rule of a rules file, in the attributes' own words.

mod read;
mod scan;
mod spelling;

use sensitive_internals::words::{Detector, Given, Rule, Word};
use serde::Deserialize;

pub(crate) use self::scan::ScanEntries;
pub(crate) use self::spelling::{Shorthand, look_up};
use super::path_rule::PathRule;
use crate::error::{Error, ErrorKind};
use crate::mask::{Mask, refused};

/// The words of one rule, with their values.
#[derive(Default)]
pub(crate) struct Words {
    given: Given,
    symbol: Option<char>,
    replace: Option<Replacement>,
    pattern: String,
    group: Option<Group>,
    /// `None` for the usual ones.
    detectors: Option<Vec<Detector>>,
    decimals: u8,
    encrypt: Encrypt,
}

#[derive(Default)]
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

#[derive(Deserialize, serde::Serialize)]
#[serde(untagged, expecting = "`replace` takes text, a number, a bool or null")]
enum Replacement {
    Text(String),
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    Float(f64),
    Null,
}

impl Words {
    pub(crate) fn into_rule(mut self) -> Result<PathRule, Error> {
        self.forget_defaults_beside_a_template();
        let rule = match self.given.check().map_err(refused)? {
            Rule::Fixed => {
                self.replace.as_ref().map_or(Ok(Mask::redact().into()), PathRule::replace)?
            }
            Rule::Keep => self.with_options(Mask::keep(0, 0))?.into(),
            Rule::Preset(preset) => self.with_options(Mask::preset(preset))?.into(),
            Rule::Pattern | Rule::Template => self.pattern()?.into(),
            Rule::Scan => self.scan()?.into(),
            Rule::HashedPattern => hash(Some(self.pattern()?))?,
            Rule::HashedScan => hash(Some(self.scan()?))?,
            Rule::Hash => hash(None)?,
            Rule::Encrypt => encrypt(&self.encrypt)?,
            Rule::Round => PathRule::round(self.decimals),
            Rule::Omit => PathRule::omit(),
            Rule::Public => PathRule::public(),
            Rule::With => {
                return Err(Error::new(ErrorKind::BadRule, "a file cannot name a function"));
            }
        };
        let rule = if self.given.has(Word::MapKeys) { rule.map_keys()? } else { rule };
        Ok(if self.given.has(Word::Required) { rule.required() } else { rule })
    }

    /// A file may be written by a program that spells out `mask: "*"` and `group: 0` everywhere.
    fn forget_defaults_beside_a_template(&mut self) {
        if self.given.rule() == Rule::Template {
            self.given.words.retain(|word| match word {
                Word::Mask => self.symbol != Some('*'),
                Word::Group => !matches!(self.group, Some(Group::Number(0))),
                _ => true,
            });
        }
    }

    fn with_options(&self, mask: Mask) -> Result<Mask, Error> {
        let mask = self.given.keep_front.into_iter().try_fold(mask, Mask::keep_front)?;
        let mask = self.given.keep_back.into_iter().try_fold(mask, Mask::keep_back)?;
        let mask = self.given.width.into_iter().try_fold(mask, Mask::width)?;
        self.symbol.into_iter().try_fold(mask, Mask::mask)
    }

    fn scan(&self) -> Result<Mask, Error> {
        self.with_options(self.detectors.clone().map_or(Ok(Mask::scan()), Mask::scan_for)?)
    }

    #[cfg(feature = "pattern")]
    fn pattern(&self) -> Result<Mask, Error> {
        let mask = self.with_options(Mask::pattern(&self.pattern)?)?;
        let mask = match (&self.replace, &self.group) {
            (Some(Replacement::Text(template)), _) => mask.replace(template)?,
            (_, Some(Group::Number(number))) => mask.group(*number)?,
            (_, Some(Group::Name(name))) => mask.named_group(name)?,
            (_, None) => mask,
        };
        if self.given.has(Word::NoMatch) { mask.keep_no_match() } else { Ok(mask) }
    }

    #[cfg(not(feature = "pattern"))]
    fn pattern(&self) -> Result<Mask, Error> {
        Err(needs_feature("pattern"))
    }
}

/// `hash`, of each find if there is a search.
#[cfg(feature = "encrypt")]
fn hash(search: Option<Mask>) -> Result<PathRule, Error> {
    search.map_or(Ok(PathRule::hash()), PathRule::hash_finds)
}

#[cfg(feature = "encrypt")]
fn encrypt(options: &Encrypt) -> Result<PathRule, Error> {
    let rule = options.label.as_deref().into_iter().fold(PathRule::encrypt(), PathRule::label);
    let rule = if options.deterministic { rule.deterministic() } else { rule };
    Ok(if options.accept_plaintext { rule.accept_plaintext() } else { rule })
}

#[cfg(not(feature = "encrypt"))]
fn hash(_: Option<Mask>) -> Result<PathRule, Error> {
    Err(needs_feature("encrypt"))
}

#[cfg(not(feature = "encrypt"))]
fn encrypt(_: &Encrypt) -> Result<PathRule, Error> {
    Err(needs_feature("encrypt"))
}

#[cfg(not(all(feature = "pattern", feature = "encrypt")))]
fn needs_feature(feature: &str) -> Error {
    Error::new(
        ErrorKind::BadRule,
        format!("this needs the `{feature}` feature of `sensitive-core`"),
    )
}
