//! Matches a member's name in any spelling.

mod filter;
mod fingerprint;
mod fold;
mod glob;

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use arrayvec::ArrayVec;

pub(super) use self::filter::Filter;
pub(super) use self::fingerprint::{Fingerprints, fingerprint};
pub(super) use self::fold::without_case;
pub(super) use self::glob::Glob;
use self::glob::{END, START};
use crate::error::{Error, ErrorKind};

fn too_many() -> Error {
    Error::new(ErrorKind::BadRule, "there are too many names")
}

/// Names, each of which stands for a `T`.
#[derive(Debug)]
pub(super) struct Names<T> {
    filter: Filter,
    needles: AhoCorasick,
    globs: Vec<Glob>,
    meanings: Vec<T>,
}

impl<T: Copy> Names<T> {
    /// `None` if there are no names.
    pub(super) fn new(names: Vec<(Glob, T)>) -> Result<Option<Self>, Error> {
        if names.is_empty() {
            return Ok(None);
        }
        let (globs, meanings): (Vec<_>, _) = names.into_iter().unzip();
        let needles = AhoCorasick::builder()
            .kind(Some(AhoCorasickKind::DFA))
            .prefilter(false)
            .build(globs.iter().map(Glob::needle))
            .map_err(|_| too_many())?;
        Ok(Some(Self { filter: Filter::new(&globs, |_| false)?, needles, globs, meanings }))
    }

    /// Calls `see` once for each of the names that `name` matches.
    #[inline]
    pub(super) fn find(&self, name: &str, see: impl FnMut(T)) {
        if self.filter.passes(name.as_bytes()) {
            self.confirm(name, see);
        }
    }

    #[inline(never)]
    fn confirm(&self, name: &str, mut see: impl FnMut(T)) {
        let (mut short, mut long) = (ArrayVec::<u8, 96>::new(), Vec::new());
        // Folding makes a character at most three times as long.
        let folded = if name.len() <= 30 {
            short.push(START);
            fold::fold(name, |byte| short.push(byte));
            short.push(END);
            &short[..]
        } else {
            long.push(START);
            fold::fold(name, |byte| long.push(byte));
            long.push(END);
            &long[..]
        };
        let (mut first, mut others) = (None, Vec::new());
        for found in self.needles.find_overlapping_iter(folded) {
            let id = found.pattern().as_usize();
            if first == Some(id) || others.contains(&id) {
                continue;
            }
            if *first.get_or_insert(id) != id {
                others.push(id);
            }
            if self.globs[id].confirms(folded) {
                see(self.meanings[id]);
            }
        }
    }
}
