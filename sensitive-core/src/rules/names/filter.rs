//! Turns away the names that no rule can match, at a cost that does not grow with the rules.

use std::collections::HashMap;

use aho_corasick::Anchored;
use aho_corasick::automaton::Automaton;
use aho_corasick::nfa::noncontiguous::NFA;

use super::fold::is_separator;
use super::glob::{END, Glob, START};
use crate::error::Error;

/// The state that is never left: the name needs a closer look.
const LOOK: u32 = 0;

/// The columns that stand for no byte of a needle.
const TELLING: u8 = 0;
const IGNORED: u8 = 1;
const OTHER: u8 = 2;

/// The needles' Aho-Corasick automaton as a table with the folding built in, so that a name is
/// read as it is written, with no copy and no branch.
#[derive(Debug)]
pub(in crate::rules) struct Filter {
    columns: [u8; 256],
    /// A state is the offset of its row.
    next: Vec<u32>,
    start: u32,
}

impl Filter {
    /// A name with a byte that `is_telling` always passes, as does one that is not ASCII.
    pub(in crate::rules) fn new(globs: &[Glob], is_telling: fn(u8) -> bool) -> Result<Self, Error> {
        let needles = NFA::new(globs.iter().map(Glob::needle)).map_err(|_| super::too_many())?;
        // The byte that each column reads.
        let mut bytes = vec![0, 0, 0xfd];
        let mut columns = [OTHER; 256];
        for &byte in globs.iter().flat_map(Glob::needle).chain(&[END]) {
            if (byte.is_ascii() || byte == END) && columns[usize::from(byte)] == OTHER {
                columns[usize::from(byte)] = u8::try_from(bytes.len()).unwrap_or(TELLING);
                bytes.push(byte);
            }
        }
        for byte in 0..END {
            columns[usize::from(byte)] = match byte {
                _ if !byte.is_ascii() || is_telling(byte) => TELLING,
                _ if is_separator(byte) => IGNORED,
                _ => columns[usize::from(byte.to_ascii_lowercase())],
            };
        }

        let advance = |state, byte| needles.next_state(Anchored::No, state, byte);
        let first = needles.start_state(Anchored::No).map_err(|_| super::too_many())?;
        let mut next = vec![LOOK; bytes.len()];
        let (mut states, mut rows) = (Vec::new(), HashMap::new());
        let mut row_of = |state, states: &mut Vec<_>| {
            if needles.is_match(state) {
                return Ok(LOOK);
            }
            let row = *rows.entry(state).or_insert_with(|| {
                states.push(state);
                states.len() * bytes.len()
            });
            u32::try_from(row).map_err(|_| super::too_many())
        };
        let start = row_of(advance(first, START), &mut states)?;
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            next.extend([LOOK, row_of(state, &mut states)?]);
            for &byte in &bytes[usize::from(OTHER)..] {
                next.push(row_of(advance(state, byte), &mut states)?);
            }
            done += 1;
        }
        Ok(Self { columns, next, start })
    }

    #[inline]
    pub(in crate::rules) fn passes(&self, name: &[u8]) -> bool {
        let advance = |state: u32, byte: u8| {
            self.next[state as usize + usize::from(self.columns[usize::from(byte)])]
        };
        advance(name.iter().copied().fold(self.start, advance), END) == LOOK
    }
}
