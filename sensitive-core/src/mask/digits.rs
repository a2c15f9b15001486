//! The presets that count digits and leave separators in place.

use std::ops::RangeInclusive;

use super::{Buffer, REDACTED};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Numbering {
    Phone,
    Card,
    IdNumber,
}

/// `phone`, `card` or `id_number`.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Digits {
    pub numbering: Numbering,
    pub front: usize,
    pub back: usize,
    pub symbol: char,
}

impl Numbering {
    fn lengths(self) -> RangeInclusive<usize> {
        match self {
            Self::Phone => 7..=usize::MAX,
            Self::Card => 12..=19,
            Self::IdNumber => 8..=usize::MAX,
        }
    }

    fn counts(self, c: char) -> bool {
        c.is_ascii_digit() || (self == Self::IdNumber && c.is_ascii_alphabetic())
    }
}

/// Separators are shown, so this is a closed list: anything else could be part of the secret.
fn is_separator(c: char) -> bool {
    matches!(c, '-' | '.' | '/' | '+' | '(' | ')' | '\u{2010}'..='\u{2015}') || c.is_whitespace()
}

impl Digits {
    pub(super) const fn new(numbering: Numbering) -> Self {
        Self { numbering, front: 0, back: 4, symbol: '*' }
    }

    pub(super) fn write(&self, text: &str, out: &mut Buffer) {
        self.write_counting(text, |c| self.numbering.counts(c), out);
    }

    fn write_counting(&self, text: &str, counts: impl Fn(char) -> bool, out: &mut Buffer) {
        let total = text.chars().try_fold(0, |total, c| match c {
            _ if counts(c) => Some(total + 1),
            _ if is_separator(c) => Some(total),
            _ => None,
        });
        let Some(total) = total.filter(|total| self.numbering.lengths().contains(total)) else {
            return out.push_str(REDACTED);
        };
        let hidden = if total > self.front.saturating_add(self.back) {
            self.front..total - self.back
        } else {
            0..total
        };
        let mut position = 0;
        for c in text.chars() {
            let counted = counts(c);
            out.push(if counted && hidden.contains(&position) { self.symbol } else { c });
            position += usize::from(counted);
        }
    }

    pub(super) fn recognizes(&self, text: &str) -> bool {
        let mut again = Buffer::new();
        self.write_counting(text, |c| c == self.symbol || self.numbering.counts(c), &mut again);
        again.as_str() == text
    }
}
