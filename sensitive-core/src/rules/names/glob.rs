//! One name, in which `*` may stand for any run.

use std::cmp::Ordering;

use memchr::memmem;

use super::fold::fold;

/// Bytes that UTF-8 never holds. Put around a name, they turn "starts with" and "ends with" into
/// "contains", which one automaton answers for every name at once.
pub(crate) const START: u8 = 0xfe;
pub(crate) const END: u8 = 0xff;

/// The folded pieces between the stars, with [`START`] on the first and [`END`] on the last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Glob(Vec<Vec<u8>>);

impl Glob {
    pub(crate) fn parse(pattern: &str) -> Self {
        Self::of(pattern, true)
    }

    /// A name in which `*` is only itself.
    pub(crate) fn literal(name: &str) -> Self {
        Self::of(name, false)
    }

    fn of(text: &str, has_stars: bool) -> Self {
        let (mut pieces, mut piece) = (Vec::new(), vec![START]);
        fold(text, |byte| match byte {
            b'*' if has_stars && piece.is_empty() => {}
            b'*' if has_stars => pieces.push(std::mem::take(&mut piece)),
            _ => piece.push(byte),
        });
        piece.push(END);
        pieces.push(piece);
        Self(pieces)
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.0.len() == 1
    }

    /// The characters that a name must have.
    fn length(&self) -> usize {
        let starts_a_character = |byte: &&u8| !matches!(**byte, 0x80..0xc0 | START | END);
        self.0.iter().flatten().filter(starts_a_character).count()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.is_exact() && self.length() == 0
    }

    /// From the least to the most exact: a name without `*` wins, then the longer, then the one
    /// with fewer stars. The spelling breaks a tie.
    pub(crate) fn exactness(&self, other: &Self) -> Ordering {
        let rank = |glob: &Self| (glob.is_exact(), glob.length(), usize::MAX - glob.0.len());
        rank(self).cmp(&rank(other)).then_with(|| other.0.cmp(&self.0))
    }

    /// What every matching name contains.
    pub(crate) fn needle(&self) -> &[u8] {
        self.0
            .iter()
            .filter(is_telling)
            .max_by_key(|piece| piece.len())
            .map_or(&[START], Vec::as_slice)
    }

    /// Whether a name that holds the needle matches.
    #[inline]
    pub(crate) fn confirms(&self, name: &str) -> bool {
        self.0.iter().filter(is_telling).count() <= 1 || self.matches(name)
    }

    #[inline(never)]
    fn matches(&self, name: &str) -> bool {
        let mut folded = vec![START];
        fold(name, |byte| folded.push(byte));
        folded.push(END);
        let mut rest = &folded[..];
        let mut find =
            |piece: &Vec<u8>| memmem::find(rest, piece).map(|at| rest = &rest[at + piece.len()..]);
        self.0.iter().all(|piece| find(piece).is_some())
    }
}

/// Whether a piece rules any name out.
fn is_telling(piece: &&Vec<u8>) -> bool {
    !matches!(piece[..], [START | END])
}
