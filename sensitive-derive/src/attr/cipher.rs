//! `#[encrypt(...)]` and `#[obfuscate(...)]` on a field.

use syn::{Attribute, LitStr, Path, Result};

use super::Number;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Encrypt,
    Obfuscate,
}

pub struct Cipher {
    /// The attribute's name, for errors to point at.
    pub path: Path,
    pub label: Option<LitStr>,
    pub deterministic: bool,
    pub accept_plaintext: bool,
    pub at_rest: bool,
    pub bits: Option<Number<u32>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Label,
    Deterministic,
    AcceptPlaintext,
    AtRest,
    Bits,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Encrypt => "encrypt",
            Self::Obfuscate => "obfuscate",
        }
    }

    pub fn keys(self) -> &'static [(&'static str, Key)] {
        match self {
            Self::Encrypt => &[
                ("label", Key::Label),
                ("deterministic", Key::Deterministic),
                ("accept_plaintext", Key::AcceptPlaintext),
                ("at_rest", Key::AtRest),
            ],
            Self::Obfuscate => &[("label", Key::Label), ("bits", Key::Bits)],
        }
    }
}

impl Cipher {
    pub fn has_no_options(&self) -> bool {
        let Self { path: _, label, deterministic, accept_plaintext, at_rest, bits } = self;
        label.is_none() && bits.is_none() && !(*deterministic || *accept_plaintext || *at_rest)
    }

    pub fn parse(attributes: &[Attribute], kind: Kind) -> Result<Option<Self>> {
        let (mut label, mut bits) = (None, None);
        let (mut deterministic, mut accept_plaintext, mut at_rest) = (false, false, false);
        let attribute = super::parse(attributes, kind.name(), kind.keys(), |entry| {
            match entry.key {
                Key::Label => label = Some(entry.value("\"account.id\"")?),
                Key::Deterministic => deterministic = entry.flag()?,
                Key::AcceptPlaintext => accept_plaintext = entry.flag()?,
                Key::AtRest => at_rest = entry.flag()?,
                Key::Bits => bits = Some(entry.number("53")?),
            }
            Ok(())
        })?;
        Ok(attribute.map(|attribute| Self {
            path: attribute.path().clone(),
            label,
            deterministic,
            accept_plaintext,
            at_rest,
            bits,
        }))
    }
}
