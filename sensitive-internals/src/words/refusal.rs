//! Why some words do not make a rule.

use std::fmt;

use super::rule::WIDTHS;
use super::{Limit, Preset, Word};

/// A mistake in a rule. Its `Display` says how to mend it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Two words do not go together.
    Clash {
        /// The one that was not expected.
        word: Word,
        /// The one that rules it out.
        with: Word,
    },
    /// This option of `pattern` stands without one.
    NeedsPattern(Word),
    /// This word needs `replace` to be text.
    NeedsText(Word),
    /// `width` is out of range.
    Width,
    /// A preset is asked to show more than it may.
    ShowsTooMuch {
        /// `keep_front` or `keep_back`.
        word: Word,
        /// The highest value of that word.
        most: usize,
        /// The preset.
        preset: Preset,
        /// Its limit.
        limit: Limit,
    },
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clash { word, with } => {
                write!(f, "`{word}` does not go with `{with}`; remove one")
            }
            Self::NeedsPattern(word) => {
                write!(f, "`{word}` needs a pattern; add `pattern = r\"...\"` or remove it")
            }
            Self::NeedsText(word) => {
                write!(f, "with `{word}`, `replace` must be text; put it in quotes")
            }
            Self::Width => write!(f, "`width` must be from {} to {}", WIDTHS.start(), WIDTHS.end()),
            Self::ShowsTooMuch { most, preset, limit: Limit { front, back, source }, .. } => {
                write!(
                    f,
                    "`{}` shows at most the first {front} and last {back} digits ({source}); use {most} or less",
                    preset.name()
                )
            }
        }
    }
}
