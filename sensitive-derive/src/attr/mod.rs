//! Our attributes, parsed. What may combine is decided in `check`.

pub mod cipher;
pub mod container;
pub mod mask;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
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

/// A field's attributes as the audit list shows them.
pub fn describe(attributes: &[Attribute]) -> String {
    let entry = |entry: Vec<TokenTree>| match entry.as_slice() {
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

/// Goes through the entries of every `#[name(...)]`, refusing unknown and repeated keys.
/// Gives the first such attribute, if there is one.
pub fn parse<'a, K: Copy + PartialEq>(
    attributes: &'a [Attribute],
    name: &'a str,
    keys: &[(&str, K)],
    mut take: impl FnMut(Entry<'_, K>) -> Result<()>,
) -> Result<Option<&'a Attribute>> {
    let attributes: Vec<_> = named(attributes, name).collect();
    let is_bare = |attribute: &&Attribute| entries(attribute).is_empty();
    if attributes.len() > 1 && attributes.iter().any(is_bare) {
        return Err(Error::new_spanned(
            &attributes[1].meta,
            format!("repeated `#[{name}]`; keep one"),
        ));
    }
    let mut seen = Vec::new();
    for attribute in &attributes {
        match &attribute.meta {
            Meta::Path(_) => {}
            Meta::NameValue(meta) => {
                return Err(Error::new_spanned(
                    meta,
                    format!("expected `#[{name}]` or `#[{name}(...)]`"),
                ));
            }
            Meta::List(list) => list.parse_nested_meta(|meta| {
                let known = meta.path.get_ident().and_then(|found| {
                    keys.iter()
                        .find(|(word, _)| found == word)
                        .map(|&(_, key)| (key, found.clone()))
                });
                let Some((key, found)) = known else {
                    let words: Vec<_> = keys.iter().map(|(word, _)| format!("`{word}`")).collect();
                    let message =
                        format!("unknown key; here `#[{name}]` takes {}", words.join(", "));
                    return Err(Error::new_spanned(&meta.path, message));
                };
                if seen.contains(&key) {
                    return Err(Error::new_spanned(
                        &found,
                        format!("repeated `{found}`; keep one"),
                    ));
                }
                seen.push(key);
                take(Entry { key, name: found, meta })
            })?,
        }
    }
    Ok(attributes.first().copied())
}
