//! Passes each member's name that may matter to a path, a name, a pair or the scan. Most do not,
//! and nothing more is done with them.

use super::{Glob, Needles};
use crate::error::Error;

#[derive(Debug)]
pub(crate) enum MemberFilter {
    Exact(Box<ExactNames>),
    Folded(Box<Needles>),
}

/// For each byte, a bit for the length of each name that starts with it, and of each that ends with
/// it. This spares hashing nearly every other name.
#[derive(Debug)]
pub(crate) struct ExactNames {
    by_first: [u64; 256],
    by_last: [u64; 256],
}

/// Whether a key with this byte is scanned. A key made only of the others is a word, and no data.
pub(crate) fn is_data_in_key(byte: u8) -> bool {
    !(byte.is_ascii_alphabetic() || matches!(byte, b'_' | b'-' | b'.'))
}

impl MemberFilter {
    pub(crate) fn exact<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let mut known = Box::new(ExactNames { by_first: [0; 256], by_last: [0; 256] });
        for (first, last, length) in names.map(|name| outline(name.as_bytes())) {
            known.by_first[first] |= length;
            known.by_last[last] |= length;
        }
        Self::Exact(known)
    }

    pub(crate) fn folded(globs: &[Glob], scans_keys: bool) -> Result<Self, Error> {
        // What is not ASCII must be folded first.
        let is_telling = if scans_keys { is_data_in_key } else { |byte: u8| !byte.is_ascii() };
        Ok(Self::Folded(Box::new(Needles::new(globs, is_telling)?)))
    }
}

/// A name's first and last bytes, and the bit for its length.
#[inline]
fn outline(name: &[u8]) -> (usize, usize, u64) {
    let index = |byte: Option<&u8>| byte.map_or(0, |&byte| usize::from(byte));
    (index(name.first()), index(name.last()), 1 << (name.len() % u64::BITS as usize))
}

impl ExactNames {
    #[inline]
    pub(crate) fn pass(&self, name: &[u8]) -> bool {
        let (first, last, length) = outline(name);
        self.by_first[first] & self.by_last[last] & length != 0
    }
}
