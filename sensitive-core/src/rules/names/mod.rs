//! Matches a member's name in any spelling.

mod fingerprint;
mod fold;
mod glob;
mod needles;

pub(super) use self::fingerprint::{Fingerprints, fingerprint};
pub(super) use self::fold::without_case;
pub(super) use self::glob::Glob;
pub(super) use self::needles::Needles;
use crate::error::Error;

/// Names, each of which stands for a `T`.
#[derive(Debug)]
pub(super) struct Names<T> {
    needles: Needles,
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
        Ok(Some(Self { needles: Needles::new(&globs, |_| false)?, globs, meanings }))
    }

    /// Calls `see` once for each of the names that `name` matches.
    pub(super) fn find(&self, name: &str, mut see: impl FnMut(T)) {
        let mut folded = Vec::new();
        if !name.is_ascii() {
            fold::fold(name, |byte| folded.push(byte));
        }
        let (mut first, mut others) = (None, Vec::new());
        self.needles.each_in(if folded.is_empty() { name.as_bytes() } else { &folded }, |id| {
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
}
