//! Our attributes, parsed. What may combine is decided in `check`.

pub mod cipher;
pub mod column;
pub mod container;
pub mod mask;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use sensitive_internals::suggest;
use syn::meta::ParseNestedMeta;
use syn::parse::Parse;
use syn::{Attribute, Error, Ident, LitInt, Meta, Result};

pub fn is_ours(attribute: &Attribute) -> bool {
    attribute
        .path()
        .get_ident()
        .is_some_and(|name| name == "sensitive" || name == "encrypt" || name == "obfuscate")
}

pub fn named<'a>(
    attributes: &'a [Attribute],
    name: &'a str,
) -> impl Iterator<Item = &'a Attribute> {
    attributes.iter().filter(move |attribute| attribute.path().is_ident(name))
}

/// The comma-separated entries of an attribute, unparsed.
pub fn entries(attribute: &Attribute) -> Vec<Vec<TokenTree>> {
    let Meta::List(list) = &attribute.meta else {
        return Vec::new();
    };
    let tokens: Vec<_> = list.tokens.clone().into_iter().collect();
    let is_comma =
        |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
    tokens.split(is_comma).filter(|entry| !entry.is_empty()).map(<[_]>::to_vec).collect()
}

/// The token of one key of another derive's attribute.
pub fn find_key(attributes: &[Attribute], name: &str, key: &str) -> Option<TokenTree> {
    let mut keys =
        named(attributes, name).flat_map(entries).filter_map(|entry| entry.into_iter().next());
    keys.find(|token| token.to_string() == key)
}

/// The `nested` of a field whose only attribute of ours is `#[sensitive(nested)]`.
pub fn nested(attributes: &[Attribute]) -> Result<Option<TokenTree>> {
    let mut entries = named(attributes, "sensitive").flat_map(entries);
    let Some(mut entry) = entries.find(|entry| entry[0].to_string() == "nested") else {
        return Ok(None);
    };
    let ours: Vec<_> = attributes.iter().filter(|attribute| is_ours(attribute)).collect();
    if entry.len() > 1 || ours.len() > 1 || self::entries(ours[0]).len() > 1 {
        let message = "`nested` leaves the field to its own type's rules, so it stands alone; remove it or the rest";
        return Err(Error::new_spanned(&entry[0], message));
    }
    Ok(entry.pop())
}

/// A field's attributes as the audit list shows them.
pub fn describe(attributes: &[Attribute]) -> String {
    let entry = |entry: Vec<TokenTree>| match entry.as_slice() {
        [key, TokenTree::Group(list)] => format!("{key}{list}"),
        [key, _equals, value @ ..] => {
            format!("{key} = {}", value.iter().cloned().collect::<TokenStream>())
        }
        _ => entry.into_iter().collect::<TokenStream>().to_string(),
    };
    let attribute = |attribute: &Attribute| {
        let name = attribute.path().to_token_stream();
        let entries: Vec<_> = entries(attribute).into_iter().map(entry).collect();
        if entries.is_empty() {
            name.to_string()
        } else {
            format!("{name}({})", entries.join(", "))
        }
    };
    attributes.iter().filter(|a| is_ours(a)).map(attribute).collect::<Vec<_>>().join(", ")
}

/// One `key` or `key = value` of an attribute.
pub struct Entry<'a, K> {
    pub key: K,
    pub name: Ident,
    meta: ParseNestedMeta<'a>,
}

impl<K> Entry<'_, K> {
    /// The value. `example` shows a valid one in the error.
    pub fn value<T: Parse>(&self, example: &str) -> Result<T> {
        self.value_with(T::parse, example)
    }

    pub fn value_with<T>(
        &self,
        parse: fn(syn::parse::ParseStream<'_>) -> Result<T>,
        example: &str,
    ) -> Result<T> {
        let message = || format!("expected `{} = {example}`", self.name);
        let input = self.meta.value().map_err(|_| Error::new_spanned(&self.name, message()))?;
        let span = input.span();
        parse(input).map_err(|_| Error::new(span, message()))
    }

    pub fn number<N: std::str::FromStr<Err: std::fmt::Display>>(
        &self,
        example: &str,
    ) -> Result<Number<N>> {
        let literal: LitInt = self.value(example)?;
        match literal.base10_parse() {
            Ok(value) => Ok(Number { value, literal }),
            Err(_) => Err(Error::new_spanned(
                literal,
                format!("out of range; expected `{} = {example}`", self.name),
            )),
        }
    }

    /// Goes through the entries of `key(a, b = 1)`, if it has that list.
    pub fn nested<W: Copy + PartialEq>(
        &self,
        keys: &[(&str, W)],
        take: impl FnMut(Entry<'_, W>) -> Result<()>,
    ) -> Result<()> {
        if !self.meta.input.peek(syn::token::Paren) {
            return self.flag().map(drop).map_err(|_| self.expected_list(keys));
        }
        let content;
        syn::parenthesized!(content in self.meta.input);
        if content.is_empty() {
            return Err(self.expected_list(keys));
        }
        let parser = syn::meta::parser(each_entry(keys, format!("`{}`", self.name), take));
        syn::parse::Parser::parse2(parser, content.parse()?)
    }

    /// The words of `key(a, b)`, of which there must be at least one.
    pub fn list<W: Copy + PartialEq>(&self, words: &[(&str, W)]) -> Result<Vec<(W, Ident)>> {
        let mut list = Vec::new();
        self.nested(words, |entry| entry.flag().map(|_| list.push((entry.key, entry.name))))?;
        if list.is_empty() { Err(self.expected_list(words)) } else { Ok(list) }
    }

    fn expected_list<W>(&self, words: &[(&str, W)]) -> Error {
        let (name, first) = (&self.name, words[0].0);
        let message = format!("expected `{name}({first})`, with any of {}", listed(words));
        Error::new_spanned(name, message)
    }

    pub fn has_value(&self) -> bool {
        self.meta.input.peek(syn::Token![=])
    }

    pub fn flag(&self) -> Result<bool> {
        if self.meta.input.is_empty() || self.meta.input.peek(syn::Token![,]) {
            return Ok(true);
        }
        Err(Error::new_spanned(
            &self.name,
            format!("`{0}` takes no value; write `{0}` alone", self.name),
        ))
    }
}

pub struct Number<N> {
    pub value: N,
    pub literal: LitInt,
}

fn listed<K>(keys: &[(&str, K)]) -> String {
    keys.iter().map(|(word, _)| format!("`{word}`")).collect::<Vec<_>>().join(", ")
}

fn repeated(key: &Ident) -> Error {
    Error::new_spanned(key, format!("repeated `{key}`; keep one"))
}

/// `place` is what the error calls the attribute or the list.
fn look_up<K: Copy>(found: &impl ToTokens, keys: &[(&str, K)], place: &str) -> Result<K> {
    let typed = found.to_token_stream().to_string();
    let known = keys.iter().find(|(word, _)| *word == typed);
    known.map(|&(_, key)| key).ok_or_else(|| {
        let near = suggest::nearest(&typed, keys.iter().map(|(word, _)| *word));
        let fix = (belongs_elsewhere(&typed))
            .or_else(|| near.map(|word| format!("did you mean `{word}`?")))
            .unwrap_or_else(|| format!("here {place} takes {}", listed(keys)));
        Error::new_spanned(found, format!("unknown key; {fix}"))
    })
}

/// The fix for a word of ours, or a slip of one, in the wrong attribute.
fn belongs_elsewhere(typed: &str) -> Option<String> {
    Some(if let Some(name) = suggest::nearest(typed, ["encrypt", "obfuscate"]) {
        format!("`{name}` is an attribute of its own, so write `#[{name}]`")
    } else if cipher::Kind::Encrypt.keys().iter().any(|(word, _)| *word == typed) {
        format!("it belongs in `#[encrypt({typed})]`")
    } else if container::KEYS.iter().any(|(word, _)| *word == typed) {
        format!("`{typed}` goes on the type, in `#[sensitive(...)]`")
    } else if typed == "redact" {
        "to hide the whole value, write a bare `#[sensitive]`".to_owned()
    } else if suggest::nearest(typed, ["nested"]).is_some() {
        "did you mean `#[sensitive(nested)]`, on a field?".to_owned()
    } else {
        return None;
    })
}

/// Goes through the entries of every `#[name(...)]`, refusing unknown and repeated keys.
/// Gives the first such attribute, if there is one.
pub fn parse<'a, K: Copy + PartialEq>(
    attributes: &'a [Attribute],
    name: &'a str,
    keys: &[(&str, K)],
    take: impl FnMut(Entry<'_, K>) -> Result<()>,
) -> Result<Option<&'a Attribute>> {
    let attributes: Vec<_> = named(attributes, name).collect();
    let is_bare = |attribute: &&Attribute| entries(attribute).is_empty();
    if attributes.len() > 1 && attributes.iter().any(is_bare) {
        return Err(Error::new_spanned(
            &attributes[1].meta,
            format!("repeated `#[{name}]`; keep one"),
        ));
    }
    let mut each = each_entry(keys, format!("`#[{name}]`"), take);
    for attribute in &attributes {
        match &attribute.meta {
            Meta::Path(_) => {}
            Meta::NameValue(meta) => {
                return Err(Error::new_spanned(
                    meta,
                    format!("expected `#[{name}]` or `#[{name}(...)]`"),
                ));
            }
            Meta::List(list) => list.parse_nested_meta(&mut each)?,
        }
    }
    Ok(attributes.first().copied())
}

/// Hands each entry to `take`, refusing unknown and repeated keys.
fn each_entry<K: Copy + PartialEq>(
    keys: &[(&str, K)],
    place: String,
    mut take: impl FnMut(Entry<'_, K>) -> Result<()>,
) -> impl FnMut(ParseNestedMeta<'_>) -> Result<()> {
    let mut seen = Vec::new();
    move |meta| {
        let key = look_up(&meta.path, keys, &place)?;
        let name = meta.path.require_ident()?.clone();
        if seen.contains(&key) {
            return Err(repeated(&name));
        }
        seen.push(key);
        take(Entry { key, name, meta })
    }
}
