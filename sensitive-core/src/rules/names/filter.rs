//! Passes each member's name that may matter to a path, a name, a pair or the scan. Most do not,
//! and nothing more is done with them.

use std::collections::HashSet;

use foldhash::fast::FixedState;

use super::{Glob, Needles};
use crate::error::Error;

#[derive(Debug)]
pub(crate) enum MemberFilter {
    /// The names come from the rules, so a document cannot crowd the set.
    Exact(HashSet<Box<[u8]>, FixedState>),
    Folded {
        needles: Box<Needles>,
        scans_keys: bool,
    },
}

/// Whether a key with this byte is scanned. A key made only of the others is a word, and no data.
pub(crate) fn is_data_in_key(byte: u8) -> bool {
    !(byte.is_ascii_alphabetic() || matches!(byte, b'_' | b'-' | b'.'))
}

impl MemberFilter {
    pub(crate) fn exact<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self::Exact(names.map(|name| name.as_bytes().into()).collect())
    }

    pub(crate) fn folded(globs: &[Glob], scans_keys: bool) -> Result<Self, Error> {
        Ok(Self::Folded { needles: Box::new(Needles::new(globs)?), scans_keys })
    }

    #[inline]
    pub(crate) fn passes(&self, name: &[u8]) -> bool {
        match self {
            Self::Exact(names) => names.contains(name),
            Self::Folded { needles, scans_keys: true } => {
                needles.is_any_in(name) || name.iter().copied().any(is_data_in_key)
            }
            // What is not ASCII must be folded first.
            Self::Folded { needles, .. } => needles.is_any_in(name) || !name.is_ascii(),
        }
    }
}
