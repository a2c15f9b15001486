//! One name, in which `*` may stand for any run.

use std::cmp::Ordering;

use memchr::memmem;

use super::fold::{folded, is_letter, is_separator};
use super::words::Words;

/// Bytes that UTF-8 never holds. Put around a name, they turn "starts with" and "ends with" into
/// "contains", which one automaton answers for every name at once.
pub(crate) const START: u8 = 0xfe;
pub(crate) const END: u8 = 0xff;

/// How closely a name is spelled like a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// It differs only in case, `-` and `_`.
    Exact,
    /// It has the same letters, with spaces, dots, brackets or digits among them.
    Loose,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Glob {
    /// The folded pieces between the stars, with [`START`] on the first and [`END`] on the last.
    pieces: Vec<Vec<u8>>,
    /// Set if a star stands only for whole words.
    words: Option<Words>,
    /// Whether the needle is all that the pieces ask for.
    is_its_needle: bool,
}

impl Glob {
    pub(crate) fn parse(pattern: &str) -> Self {
        let marked = marked(pattern);
        let pieces = marked.split(|&byte| byte == b'*').filter(|piece| !piece.is_empty());
        Self::of(pieces.map(<[u8]>::to_vec).collect())
    }

    /// A name in which `*` is only itself.
    pub(crate) fn literal(name: &str) -> Self {
        Self::of(vec![marked(name)])
    }

    /// Whole words with spaces between them, and perhaps a `*` before and after. `None` if there
    /// is anything else.
    pub(crate) fn parse_words(pattern: &str) -> Option<Self> {
        let rest = pattern.strip_prefix("* ").unwrap_or(pattern);
        let middle = rest.strip_suffix(" *").unwrap_or(rest);
        let words = Words {
            letters: folded(&middle.replace(' ', "")),
            are_first: rest == pattern,
            are_last: middle == rest,
        };
        (!words.letters.is_empty() && words.letters.iter().copied().all(is_letter))
            .then(|| Self { words: Some(words), ..Self::parse(&pattern.replace(' ', "")) })
    }

    fn of(pieces: Vec<Vec<u8>>) -> Self {
        let is_its_needle = pieces.iter().filter(is_telling).count() <= 1
            && pieces.iter().flatten().copied().all(is_letter);
        Self { pieces, words: None, is_its_needle }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.pieces.len() == 1
    }

    /// Whether it says how a name ends.
    pub(crate) fn has_ending(&self) -> bool {
        self.pieces.last().is_some_and(|piece| is_telling(&piece))
    }

    /// The characters that a name must have.
    fn length(&self) -> usize {
        let starts_a_character = |byte: &&u8| !matches!(**byte, 0x80..0xc0 | START | END);
        self.pieces.iter().flatten().filter(starts_a_character).count()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.is_exact() && self.length() == 0
    }

    /// From the least to the most exact: a name without `*` wins, then the longer, then the one
    /// with fewer stars. The spelling breaks a tie.
    pub(crate) fn exactness(&self, other: &Self) -> Ordering {
        let rank = |glob: &Self| (glob.is_exact(), glob.length(), usize::MAX - glob.pieces.len());
        let by_spelling = || (&other.pieces, &other.words).cmp(&(&self.pieces, &self.words));
        rank(self).cmp(&rank(other)).then_with(by_spelling)
    }

    /// What the letters of every matching name contain.
    pub(crate) fn needle(&self) -> Vec<u8> {
        let letters =
            |piece: &Vec<u8>| piece.iter().copied().filter(|&byte| is_letter(byte)).collect();
        let needles = self.pieces.iter().map(letters).filter(|needle| is_telling(&needle));
        needles.max_by_key(Vec::len).unwrap_or_else(|| vec![START])
    }

    /// How a name that holds the needle matches, if it does.
    pub(crate) fn fit(&self, name: &str) -> Option<Fit> {
        if let Some(words) = &self.words {
            return words.are_in(name).then_some(Fit::Exact);
        }
        let is_plain = || name.bytes().all(|byte| is_letter(byte) || is_separator(byte));
        if (self.is_its_needle && is_plain()) || self.matches(name) {
            Some(Fit::Exact)
        } else {
            self.is_its_needle.then_some(Fit::Loose)
        }
    }

    fn matches(&self, name: &str) -> bool {
        let marked = marked(name);
        let mut rest = &marked[..];
        let mut find =
            |piece: &Vec<u8>| memmem::find(rest, piece).map(|at| rest = &rest[at + piece.len()..]);
        self.pieces.iter().all(|piece| find(piece).is_some())
    }
}

fn marked(name: &str) -> Vec<u8> {
    [&[START], &folded(name)[..], &[END]].concat()
}

/// Whether a piece rules any name out.
fn is_telling(piece: &&Vec<u8>) -> bool {
    !matches!(piece[..], [] | [START | END])
}
