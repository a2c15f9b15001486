//! `#[sensitive(...)]` on a type.

use syn::parse::ParseStream;
use syn::{Attribute, Error, Ident, LitStr, Path, Result};

use super::column::{Column, Index};

#[derive(Default)]
pub struct Options {
    pub debug: Option<Ident>,
    pub strict: Option<Ident>,
    pub explicit: Option<Ident>,
    pub column: Option<Column>,
    pub index: Option<Index>,
    pub keep_order: Option<Ident>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Debug,
    Strict,
    Explicit,
    Column,
    Index,
    KeepOrder,
    Crate,
}

pub const KEYS: &[(&str, Key)] = &[
    ("debug", Key::Debug),
    ("strict", Key::Strict),
    ("explicit", Key::Explicit),
    ("column", Key::Column),
    ("index", Key::Index),
    ("keep_order", Key::KeepOrder),
    ("crate", Key::Crate),
];

/// Whether the type has an option other than `crate`, which any of our derives takes alone.
pub fn has_options(attributes: &[Attribute]) -> bool {
    super::named(attributes, "sensitive").any(|attribute| {
        !matches!(super::entries(attribute).as_slice(), [entry] if entry[0].to_string() == "crate")
    })
}

/// The path of `crate = "..."`, even if another option is mistaken, so that its error is the only one.
pub fn core_path(attributes: &[Attribute]) -> Option<Result<Path>> {
    let mut entries = super::named(attributes, "sensitive").flat_map(super::entries);
    let entry = entries.find(|entry| entry[0].to_string() == "crate")?;
    let value = entry.iter().skip(2).cloned().collect();
    Some(syn::parse::Parser::parse2(path, value).map_err(|_| {
        Error::new_spanned(&entry[0], "expected `crate = \"path::to::sensitive_core\"`")
    }))
}

/// Serde users write paths in quotes, so both spellings are taken.
fn path(input: ParseStream<'_>) -> Result<Path> {
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}

impl Options {
    pub fn parse(attributes: &[Attribute]) -> Result<Self> {
        let (mut options, mut is_bare) = (Self::default(), true);
        let attribute = super::parse(attributes, "sensitive", KEYS, |entry| {
            is_bare = false;
            let flag = || entry.flag().map(|_| Some(entry.name.clone()));
            match entry.key {
                Key::Debug => options.debug = flag()?,
                Key::Strict => options.strict = flag()?,
                Key::Explicit => options.explicit = flag()?,
                Key::Crate => _ = entry.value_with(path, "\"path::to::sensitive_core\"")?,
                Key::Column => options.column = Some(Column::parse(&entry)?),
                Key::Index => options.index = Some(Index::parse(&entry)?),
                Key::KeepOrder => options.keep_order = flag()?,
            }
            Ok(())
        })?;
        match attribute.filter(|_| is_bare).or_else(|| {
            attributes.iter().find(|a| super::is_ours(a) && !a.path().is_ident("sensitive"))
        }) {
            Some(rule) => Err(Error::new_spanned(
                &rule.meta,
                "a rule does nothing on a type; put it on each field to protect",
            )),
            None => Ok(options),
        }
    }
}
