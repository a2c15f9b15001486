//! `#[sensitive(...)]` on a field.

use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, ExprPath, Ident, Lit, LitInt, LitStr, Path, Result, Token, bracketed};

use super::{Entry, Number};

#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Mask,
    KeepFront,
    KeepBack,
    Width,
    Replace,
    Pattern,
    Group,
    NoMatch,
    Email,
    Name,
    Phone,
    Card,
    IdNumber,
    Ip,
    Round,
    Hash,
    Omit,
    With,
    LogOnly,
    Reveal,
    RejectMasked,
    Public,
}

const KEYS: &[(&str, Key)] = &[
    ("mask", Key::Mask),
    ("keep_front", Key::KeepFront),
    ("keep_back", Key::KeepBack),
    ("width", Key::Width),
    ("replace", Key::Replace),
    ("pattern", Key::Pattern),
    ("group", Key::Group),
    ("no_match", Key::NoMatch),
    ("email", Key::Email),
    ("name", Key::Name),
    ("phone", Key::Phone),
    ("card", Key::Card),
    ("id_number", Key::IdNumber),
    ("ip", Key::Ip),
    ("round", Key::Round),
    ("hash", Key::Hash),
    ("omit", Key::Omit),
    ("with", Key::With),
    ("log_only", Key::LogOnly),
    ("reveal", Key::Reveal),
    ("reject_masked", Key::RejectMasked),
    ("public", Key::Public),
];

pub enum Pattern {
    Literal(LitStr),
    Const(ExprPath),
}

pub enum Group {
    Number(#[cfg_attr(not(feature = "pattern"), expect(dead_code))] LitInt, usize),
    Name(LitStr),
}

/// The kind of rule that a set of keys asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Fixed,
    Keep,
    Pattern,
    Template,
    Email,
    Name,
    Ip,
    Phone,
    Card,
    IdNumber,
    Round,
    Hash,
    Omit,
    With,
    Public,
}

pub struct Mask {
    /// The attribute's name, for errors to point at.
    pub path: Path,
    pub values: Values,
}

#[derive(Default)]
pub struct Values {
    /// Every key given, in order.
    pub keys: Vec<(Key, Ident)>,
    pub symbol: Option<char>,
    pub keep_front: Option<Number<usize>>,
    pub keep_back: Option<Number<usize>>,
    pub width: Option<Number<usize>>,
    pub replace: Option<LitStr>,
    pub pattern: Option<Pattern>,
    pub group: Option<Group>,
    pub round: Option<Number<u8>>,
    pub with: Option<ExprPath>,
    pub reveal: Vec<ExprPath>,
}

impl Mask {
    pub fn parse(attributes: &[Attribute]) -> Result<Option<Self>> {
        let mut values = Values::default();
        let attribute = super::parse(attributes, "sensitive", KEYS, |entry| values.take(entry))?;
        Ok(attribute.map(|attribute| Self { path: attribute.path().clone(), values }))
    }

    pub fn key(&self, key: Key) -> Option<&Ident> {
        self.values.keys.iter().find(|(given, _)| *given == key).map(|(_, name)| name)
    }

    pub fn has(&self, key: Key) -> bool {
        self.key(key).is_some()
    }

    pub fn rule(&self) -> Rule {
        self.chosen().map_or(Rule::Fixed, |(rule, _)| rule)
    }

    /// The rule, with the key that chose it. A key that is only a rule outranks one that is also an option.
    pub fn chosen(&self) -> Option<(Rule, &Ident)> {
        let first = |rule_of: &dyn Fn(Key) -> Option<Rule>| {
            self.values.keys.iter().find_map(|(key, name)| Some((rule_of(*key)?, name)))
        };
        first(&|key| match key {
            Key::Pattern if self.has(Key::Replace) => Some(Rule::Template),
            Key::Pattern => Some(Rule::Pattern),
            Key::Email => Some(Rule::Email),
            Key::Name => Some(Rule::Name),
            Key::Ip => Some(Rule::Ip),
            Key::Phone => Some(Rule::Phone),
            Key::Card => Some(Rule::Card),
            Key::IdNumber => Some(Rule::IdNumber),
            Key::Round => Some(Rule::Round),
            Key::Hash => Some(Rule::Hash),
            Key::Omit => Some(Rule::Omit),
            Key::With => Some(Rule::With),
            Key::Public => Some(Rule::Public),
            _ => None,
        })
        .or_else(|| {
            first(&|key| match key {
                Key::Replace => Some(Rule::Fixed),
                Key::Mask | Key::KeepFront | Key::KeepBack | Key::Width => Some(Rule::Keep),
                _ => None,
            })
        })
    }

    /// The text of a fixed rule.
    pub fn fixed_text(&self) -> String {
        self.values.replace.as_ref().map_or_else(|| "****".to_owned(), LitStr::value)
    }
}

impl Values {
    fn take(&mut self, entry: Entry<'_, Key>) -> Result<()> {
        match entry.key {
            Key::Mask => self.symbol = Some(symbol(&entry.value("\"*\"")?)?),
            Key::KeepFront => self.keep_front = Some(entry.number("2")?),
            Key::KeepBack => self.keep_back = Some(entry.number("4")?),
            Key::Width => self.width = Some(entry.number("4")?),
            Key::Replace => self.replace = Some(entry.value("\"text\"")?),
            Key::Pattern => self.pattern = Some(entry.value("r\"\\d+\"` or `pattern = A_CONST")?),
            Key::Group => self.group = Some(entry.value("1` or `group = \"name\"")?),
            Key::NoMatch => entry.value_with(keep, "\"keep\"")?,
            Key::Round => self.round = Some(entry.number("2")?),
            Key::With => self.with = Some(entry.value_with(function, "path::to::function")?),
            Key::Reveal => self.reveal = entry.value_with(audiences, "[AN_AUDIENCE]")?,
            _ => _ = entry.flag()?,
        }
        self.keys.push((entry.key, entry.name));
        Ok(())
    }
}

fn symbol(literal: &Lit) -> Result<char> {
    match literal {
        Lit::Char(symbol) => Some(symbol.value()),
        Lit::Str(text) => text.value().parse().ok(),
        _ => None,
    }
    .ok_or_else(|| {
        Error::new_spanned(
            literal,
            "`mask` is one character, such as \"*\"; for a fixed text use `replace`",
        )
    })
}

fn keep(input: ParseStream<'_>) -> Result<()> {
    if input.parse::<LitStr>()?.value() == "keep" { Ok(()) } else { Err(input.error("")) }
}

/// Serde users write paths in quotes, so both spellings are taken.
fn function(input: ParseStream<'_>) -> Result<ExprPath> {
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}

fn audiences(input: ParseStream<'_>) -> Result<Vec<ExprPath>> {
    let list;
    bracketed!(list in input);
    let audiences = Punctuated::<ExprPath, Token![,]>::parse_terminated(&list)?;
    if audiences.is_empty() { Err(input.error("")) } else { Ok(audiences.into_iter().collect()) }
}

impl Parse for Pattern {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if input.peek(LitStr) {
            input.parse().map(Self::Literal)
        } else {
            input.parse().map(Self::Const)
        }
    }
}

impl Parse for Group {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if input.peek(LitStr) {
            return input.parse().map(Self::Name);
        }
        let literal: LitInt = input.parse()?;
        literal.base10_parse().map(|number| Self::Number(literal, number))
    }
}
