//! Looks for the needles of all names at once, at a cost that does not grow with their number.

use aho_corasick::Anchored;
use aho_corasick::automaton::{Automaton, StateID};
use aho_corasick::dfa::DFA;

use super::fold::is_letter;
use super::glob::{END, Glob, START};
use crate::error::{Error, ErrorKind};

/// It is fed only the letters of a name, so that no folded copy is made.
#[derive(Debug)]
pub(crate) struct Needles {
    automaton: DFA,
    /// The state after [`START`].
    start: StateID,
}

fn too_many<E>(_: E) -> Error {
    Error::new(ErrorKind::BadRule, "there are too many names")
}

impl Needles {
    pub(crate) fn new(globs: &[Glob]) -> Result<Self, Error> {
        let automaton = DFA::builder()
            .prefilter(false)
            .build(globs.iter().map(Glob::needle))
            .map_err(too_many)?;
        let first = automaton.start_state(Anchored::No).map_err(too_many)?;
        Ok(Self { start: automaton.next_state(Anchored::No, first, START), automaton })
    }

    #[inline]
    fn after(&self, state: StateID, byte: u8) -> StateID {
        self.automaton.next_state(Anchored::No, state, byte)
    }

    /// Whether a name holds a needle, or a byte that is no ASCII letter and `is_unusual`. With no
    /// prefilter, the only special states that can be reached are matches.
    #[inline]
    pub(crate) fn is_any_in(&self, name: &[u8], is_unusual: impl Fn(u8) -> bool) -> bool {
        let mut state = self.start;
        for &byte in name {
            if self.automaton.is_special(state) {
                return true;
            } else if byte.is_ascii_alphabetic() {
                state = self.after(state, byte.to_ascii_lowercase());
            } else if is_unusual(byte) {
                return true;
            }
        }
        self.automaton.is_special(state) || self.automaton.is_special(self.after(state, END))
    }

    /// Calls `see` with a glob's index, each time that its needle is met. `name` is ASCII, or else
    /// folded.
    #[inline]
    pub(crate) fn each_in(&self, name: &[u8], mut see: impl FnMut(usize)) {
        let mut visit = |state| {
            if self.automaton.is_match(state) {
                (0..self.automaton.match_len(state))
                    .for_each(|at| see(self.automaton.match_pattern(state, at).as_usize()));
            }
            state
        };
        let letters = name.iter().filter(|&&byte| is_letter(byte));
        let last = letters.fold(visit(self.start), |state, byte| {
            visit(self.after(state, byte.to_ascii_lowercase()))
        });
        visit(self.after(last, END));
    }
}
