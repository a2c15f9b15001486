//! What derived code calls. None of it is public API.

pub use std::borrow::Cow;
pub use std::option::Option::{None, Some};

pub use sensitive_derive::vanish;
pub use serde;

#[cfg(feature = "obfuscate")]
pub use crate::crypto::obfuscate::Ids;
use crate::error::FieldName;
#[cfg(feature = "encrypt")]
pub use crate::field::at_rest::*;
use crate::field::audit::ProtectedField;
pub use crate::field::audit::{CipherSpec, MaskSpec};
pub use crate::field::column::*;
pub use crate::field::explicit::*;
pub use crate::field::own_with::*;
pub use crate::field::read::*;
pub use crate::field::schema;
#[cfg(feature = "secrecy")]
pub use crate::field::secrecy::*;
pub use crate::field::strict::*;
pub use crate::field::write::*;
pub use crate::logs::events::*;
use crate::mask::Mask;
#[cfg(feature = "pattern")]
pub use crate::mask::{Group, Pattern, PatternRef, PatternSpec};
pub use crate::mask::{Keep, Kind};
pub use crate::ser::fingerprint::Fingerprint;
pub use crate::ser::text_rule::TextRule;

/// The guard's fallback. Our derives shadow these with inherent constants that are `true`.
pub trait NotOurs {
    const SERIALIZE: bool = false;
    const DESERIALIZE: bool = false;
}

impl<T> NotOurs for T {}

#[must_use]
pub const fn mask(kind: Kind) -> TextRule {
    TextRule::Mask(Mask(kind))
}

#[must_use]
pub const fn field(
    owner: &'static str,
    variant: Option<&'static str>,
    name: &'static str,
    serialized: &'static str,
    rules: &'static str,
    mask: Option<MaskSpec>,
    cipher: Option<CipherSpec>,
) -> ProtectedField {
    let serialized = FieldName { name: serialized, owner: Some(owner) };
    ProtectedField { serialized, variant, name, rules, mask, cipher }
}

/// A struct's field with a mask that applies in every view that masks, and to every reader.
#[must_use]
pub const fn masked_field(
    owner: &'static str,
    name: &'static str,
    rules: &'static str,
    rule: TextRule,
    read_back: bool,
) -> ProtectedField {
    let mask = MaskSpec { rule, log_only: false, read_back, reveal: &[] };
    field(owner, None, name, name, rules, Some(mask), None)
}

/// A struct's field with a bare `#[encrypt]` or `#[obfuscate]`.
#[must_use]
pub const fn ciphered_field(
    owner: &'static str,
    name: &'static str,
    rules: &'static str,
) -> ProtectedField {
    let cipher = CipherSpec {
        label: name,
        other_labels: &[],
        deterministic: false,
        accept_plaintext: false,
        at_rest: false,
        bits: None,
    };
    field(owner, None, name, name, rules, None, Some(cipher))
}

/// What the `sensitive` command needs beyond the public API. It pins this crate's exact version.
pub mod command {
    pub use crate::logs::stream::{Carry, Chunk, Place, Reading, Splitter, Stop, listen};
    pub use crate::rules::counts::{Source, extends_common, sources};
}
