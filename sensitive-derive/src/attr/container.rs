//! `#[sensitive(...)]` on a type.

use syn::{Attribute, Error, Ident, Result};

#[derive(Default)]
pub struct Options {
    pub debug: Option<Ident>,
    pub strict: Option<Ident>,
}

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Debug,
    Strict,
}

impl Options {
    pub fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        let keys = [("debug", Key::Debug), ("strict", Key::Strict)];
        let attribute = super::parse(attributes, "sensitive", &keys, |entry| {
            entry.flag()?;
            match entry.key {
                Key::Debug => options.debug = Some(entry.name),
                Key::Strict => options.strict = Some(entry.name),
            }
            Ok(())
        })?;
        let bare = attribute.filter(|_| options.debug.is_none() && options.strict.is_none());
        match bare.or_else(|| {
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
