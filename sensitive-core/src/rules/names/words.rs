//! The words of a name, however they are set apart: `dbPass`, `DB_PASS`, `db.pass`, `db[pass]`.

use super::fold::is_letter;

/// Whether a word starts or ends just before `name[at]`.
fn is_boundary(name: &[u8], at: usize) -> bool {
    let (Some(&before), Some(&after)) = (name[..at].last(), name.get(at)) else {
        return true;
    };
    // In `SMTPPass`, the last capital belongs to the next word.
    let ends_acronym = name.get(at + 1).is_some_and(u8::is_ascii_lowercase);
    !is_letter(before)
        || !is_letter(after)
        || before.is_ascii() != after.is_ascii()
        || (after.is_ascii_uppercase() && (before.is_ascii_lowercase() || ends_acronym))
}

fn word_starts(name: &[u8]) -> impl Iterator<Item = usize> {
    (0..name.len()).filter(|&at| is_letter(name[at]) && is_boundary(name, at))
}

pub(crate) fn is_one_word(name: &str) -> bool {
    word_starts(name.as_bytes()).nth(1).is_none()
}

/// Some whole words in a row, such as `* api key *`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Words {
    /// In lower case, and run together.
    pub(super) letters: Vec<u8>,
    pub(super) are_first: bool,
    pub(super) are_last: bool,
}

impl Words {
    pub(super) fn are_in(&self, name: &str) -> bool {
        let name = name.as_bytes();
        let tries = if self.are_first { 1 } else { usize::MAX };
        word_starts(name).take(tries).any(|start| self.start_at(name, start))
    }

    fn start_at(&self, name: &[u8], start: usize) -> bool {
        let mut letters = (start..name.len()).filter(|&at| is_letter(name[at]));
        let mut end = start;
        for &wanted in &self.letters {
            match letters.next() {
                Some(at) if name[at].to_ascii_lowercase() == wanted => end = at + 1,
                _ => return false,
            }
        }
        if self.are_last { letters.next().is_none() } else { is_boundary(name, end) }
    }
}
