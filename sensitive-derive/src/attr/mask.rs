//! `#[sensitive(...)]` on a field.

use proc_macro2::TokenStream;
use quote::ToTokens;
use sensitive_internals::words::{DETECTORS, DetectorSet, Given, Place};
pub use sensitive_internals::words::{Rule, Word as Key};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, ExprPath, Ident, Lit, LitInt, LitStr, Path, Result, Token, bracketed};

use super::{Entry, Number};

pub enum Pattern {
    Literal(LitStr),
    Const(ExprPath),
}

pub enum Group {
    Number(#[cfg_attr(not(feature = "pattern"), expect(dead_code))] LitInt, usize),
    Name(LitStr),
}

/// A value of `replace` that is not text.
pub enum Typed {
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    Float(f64),
}

/// What a rule writes, in JSON's terms. Null stays null under all of them.
#[derive(Clone, Copy, PartialEq)]
pub enum Writes {
    /// One string for the whole value.
    Text,
    Bool,
    Integer,
    Number,
    /// The value's own shape, with a string for each leaf.
    TextLeaves,
    /// The same, but a number or a bool in which nothing is found keeps its type.
    TextOrOwnLeaves,
    /// The value's own shape. Numbers stay numbers, and other leaves are strings.
    Rounded,
    Nothing,
    Unchanged,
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
    pub typed_replace: Option<Typed>,
    pub detectors: Option<DetectorSet>,
    pub pattern: Option<Pattern>,
    pub group: Option<Group>,
    pub round: Option<Number<u8>>,
    pub with: Option<ExprPath>,
    pub reveal: Vec<ExprPath>,
}

impl Mask {
    pub fn parse(attributes: &[Attribute]) -> Result<Option<Self>> {
        let mut values = Values::default();
        let keys: Vec<_> = Key::all_in(Place::Attribute).map(|key| (key.name(), key)).collect();
        let attribute = super::parse(attributes, "sensitive", &keys, |entry| values.take(entry))?;
        Ok(attribute.map(|attribute| Self { path: attribute.path().clone(), values }))
    }

    pub fn key(&self, key: Key) -> Option<&Ident> {
        self.values.keys.iter().find(|(given, _)| *given == key).map(|(_, name)| name)
    }

    pub fn has(&self, key: Key) -> bool {
        self.key(key).is_some()
    }

    pub fn given(&self) -> Given {
        let values = &self.values;
        let count = |count: &Option<Number<usize>>| count.as_ref().map(|count| count.value);
        Given {
            words: values.keys.iter().map(|(key, _)| *key).collect(),
            keep_front: count(&values.keep_front),
            keep_back: count(&values.keep_back),
            width: count(&values.width),
            typed_replace: values.typed_replace.is_some(),
        }
    }

    pub fn rule(&self) -> Rule {
        self.given().rule()
    }

    pub fn writes(&self) -> Writes {
        match (self.rule(), &self.values.typed_replace) {
            (Rule::Fixed, None) | (Rule::Encrypt, _) => Writes::Text,
            (Rule::Fixed, Some(Typed::Bool(_))) => Writes::Bool,
            (Rule::Fixed, Some(Typed::Unsigned(_) | Typed::Signed(_))) => Writes::Integer,
            (Rule::Fixed, Some(Typed::Float(_))) => Writes::Number,
            (Rule::Scan | Rule::HashedScan, _) => Writes::TextOrOwnLeaves,
            _ if self.has(Key::NoMatch) => Writes::TextOrOwnLeaves,
            (Rule::Round, _) => Writes::Rounded,
            (Rule::Omit, _) => Writes::Nothing,
            (Rule::Public, _) => Writes::Unchanged,
            _ => Writes::TextLeaves,
        }
    }

    /// The literal that a fixed rule writes: text, a number or a bool.
    pub fn fixed_value(&self) -> TokenStream {
        match self.values.typed_replace {
            None => self.fixed_text().to_token_stream(),
            Some(Typed::Bool(value)) => value.to_token_stream(),
            Some(Typed::Unsigned(value)) => value.to_token_stream(),
            Some(Typed::Signed(value)) => value.to_token_stream(),
            Some(Typed::Float(value)) => value.to_token_stream(),
        }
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
            Key::Replace => {
                match entry.value("\"text\"`, or a number or a bool, as in `replace = 0")? {
                    Lit::Str(text) => self.replace = Some(text),
                    other => self.typed_replace = Some(typed(&other)?),
                }
            }
            Key::Scan => self.detectors = Some(detectors(&entry)?),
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

fn typed(literal: &Lit) -> Result<Typed> {
    match literal {
        Lit::Bool(value) => Some(Typed::Bool(value.value)),
        Lit::Int(value) => value
            .base10_parse()
            .map(Typed::Unsigned)
            .or_else(|_| value.base10_parse().map(Typed::Signed))
            .ok(),
        Lit::Float(value) => {
            value.base10_parse().ok().filter(|value: &f64| value.is_finite()).map(Typed::Float)
        }
        _ => None,
    }
    .ok_or_else(|| {
        Error::new_spanned(
            literal,
            "`replace` takes text, a finite number of up to 64 bits, or a bool",
        )
    })
}

/// The list of `scan(...)`, or the usual detectors for a bare `scan`.
fn detectors(entry: &Entry<'_, Key>) -> Result<DetectorSet> {
    if entry.flag().is_ok() {
        return Ok(DetectorSet::USUAL);
    }
    Ok(entry.list(DETECTORS)?.into_iter().map(|(detector, _)| detector).collect())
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
