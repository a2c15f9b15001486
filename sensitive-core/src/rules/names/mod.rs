//! Matches a member's name in any spelling.

mod fingerprint;
mod fold;
mod glob;
mod needles;

pub(crate) use self::fingerprint::{Fingerprints, NameMap};
pub(crate) use self::fold::without_case;
pub(crate) use self::glob::Glob;
pub(crate) use self::needles::Needles;
use crate::error::Error;

/// Names, each of which stands for a `T`.
#[derive(Debug)]
pub(crate) struct Names<T> {
    needles: Needles,
    globs: Vec<Glob>,
    meanings: Vec<T>,
}

impl<T: Copy> Names<T> {
    /// `None` if there are no names.
    pub(crate) fn new(names: Vec<(Glob, T)>) -> Result<Option<Self>, Error> {
        if names.is_empty() {
            return Ok(None);
        }
        let (globs, meanings): (Vec<_>, _) = names.into_iter().unzip();
        Ok(Some(Self { needles: Needles::new(&globs, |_| false)?, globs, meanings }))
    }

    /// Calls `see` once for each of the names that `name` matches.
    pub(crate) fn find(&self, name: &str, mut see: impl FnMut(T)) {
        let (mut first, mut others) = (None, Vec::new());
        self.each_candidate(name, &mut |id| {
            if first == Some(id) || others.contains(&id) {
                return;
            }
            if *first.get_or_insert(id) != id {
                others.push(id);
            }
            if self.globs[id].confirms(name) {
                see(self.meanings[id]);
            }
        });
    }

    /// The greatest of the names that `name` matches.
    pub(crate) fn best(&self, name: &str) -> Option<T>
    where
        T: Ord,
    {
        let (mut best, mut refuted) = (None, Vec::new());
        self.each_candidate(name, &mut |id| {
            let meaning = Some(self.meanings[id]);
            if meaning <= best || refuted.contains(&id) {
                return;
            }
            if self.globs[id].confirms(name) { best = meaning } else { refuted.push(id) }
        });
        best
    }

    /// Gives the index of a glob each time that its needle is met.
    #[inline(always)]
    fn each_candidate(&self, name: &str, see: &mut dyn FnMut(usize)) {
        if name.is_ascii() {
            self.needles.each_in(name.as_bytes(), see);
        } else {
            self.needles.each_in(&fold::folded(name), see);
        }
    }
}
