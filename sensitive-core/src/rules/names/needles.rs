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

    /// Gives `stops` each state at which a needle ends, until it says so. Gives whether it did.
    #[inline]
    fn search(&self, name: &[u8], mut stops: impl FnMut(StateID) -> bool) -> bool {
        let mut state = self.start;
        let mut stops_at = |state| self.automaton.is_match(state) && stops(state);
        for &byte in name.iter().filter(|&&byte| is_letter(byte)) {
            if stops_at(state) {
                return true;
            }
            state = self.automaton.next_state(Anchored::No, state, byte.to_ascii_lowercase());
        }
        stops_at(state) || stops_at(self.automaton.next_state(Anchored::No, state, END))
    }

    /// `name` is ASCII, or else folded.
    #[inline]
    pub(crate) fn is_any_in(&self, name: &[u8]) -> bool {
        self.search(name, |_| true)
    }

    /// Calls `see` with a glob's index, each time that its needle is met.
    #[inline]
    pub(crate) fn each_in(&self, name: &[u8], mut see: impl FnMut(usize)) {
        self.search(name, |state| {
            (0..self.automaton.match_len(state))
                .for_each(|at| see(self.automaton.match_pattern(state, at).as_usize()));
            false
        });
    }
}
