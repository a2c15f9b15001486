//! All that is carried from one line to the next.

use super::marks::Marks;
use super::private_key;
use super::syntaxes::blocks::Block;

/// What one line of text says about the next.
#[derive(Clone, Default)]
pub(crate) struct Sequel {
    pub(super) block: Option<Block>,
    pub(super) is_in_private_key: bool,
}

impl Sequel {
    pub(crate) fn is_empty(&self) -> bool {
        self.block.is_none() && !self.is_in_private_key
    }

    /// Whether nothing is open, and a line with only this punctuation opens nothing.
    #[inline]
    pub(super) fn stays_empty_after(&self, line: &str, marks: Marks) -> bool {
        let openers = Marks::SIGN.and(Marks::TAG).and(Marks::DASH).and(Marks::DELIMITER);
        self.is_empty() && !marks.has_any(openers) && !private_key::has_length_of_key(line)
    }

    /// Whether a string is worth following, though its member is not known to hold lines.
    #[inline]
    pub(crate) fn may_start_in(text: &str) -> bool {
        text.ends_with('\n') || private_key::is_armour(text)
    }
}

/// What is carried from one line of a log to the next.
#[derive(Clone, Default)]
pub(crate) struct Carry {
    /// For the lines that are text.
    pub(crate) text: Sequel,
    /// For the lines that are wrapped in JSON, as Docker's are.
    pub(crate) wrapped: Wrapped,
}

/// What the string in a member of one record says about the same member of the next.
#[derive(Clone, Default)]
pub(crate) struct Wrapped {
    pub(crate) member: String,
    pub(crate) sequel: Sequel,
}
