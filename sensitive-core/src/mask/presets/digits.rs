//! The presets that count digits and leave separators in place.

use std::ops::RangeInclusive;

use crate::detect::characters::{digit_value, is_digit, is_separator, passes_luhn};
use crate::mask::Buffer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numbering {
    Phone,
    Card,
    IdNumber,
}

/// `phone`, `card` or `id_number`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Digits {
    pub(super) numbering: Numbering,
    pub(super) front: usize,
    pub(super) back: usize,
    pub(super) symbol: char,
}

/// What may stand before a phone's extension, in any case. Of two that end alike, the longer is first.
const EXTENSION_MARKS: [&str; 7] = ["extension", ";ext=", "ext.", "ext:", "ext", "x", "#"];

const USUAL_CARD_DIGITS: RangeInclusive<usize> = 15..=16;

impl Numbering {
    /// How many digits a value may have. With fewer, the four that show would be most of it.
    fn lengths(self) -> RangeInclusive<usize> {
        match self {
            Self::Phone => 7..=usize::MAX,
            Self::Card => 12..=19,
            Self::IdNumber => 8..=usize::MAX,
        }
    }

    fn counts(self, c: char) -> bool {
        is_digit(c)
            || (self == Self::IdNumber
                && matches!(c, 'A'..='Z' | 'a'..='z' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ'))
    }
}

/// One number is written in one script, so digits of another belong to some other text.
fn has_one_script(text: &str) -> bool {
    let mut zeros = text.chars().filter_map(|c| Some(u32::from(c) - digit_value(c)?));
    zeros.next().is_none_or(|first| zeros.all(|zero| zero == first))
}

/// Whether a whole card number comes before the last group, which may then be its security code.
fn runs_past_a_card(text: &str) -> bool {
    let before_last_group = text.trim_end_matches(is_separator).trim_end_matches(is_digit);
    let digits = || before_last_group.chars().filter_map(digit_value);
    USUAL_CARD_DIGITS.contains(&digits().count()) && passes_luhn(digits())
}

/// A phone number, the mark of its extension, and the extension.
fn split_extension(text: &str, counts: impl Fn(char) -> bool) -> Option<(&str, &str, &str)> {
    let marked = text.trim_end_matches(counts);
    let spaced = marked.trim_end_matches(' ');
    let number = EXTENSION_MARKS.iter().find_map(|mark| {
        let (number, end) = spaced.split_at_checked(spaced.len().checked_sub(mark.len())?)?;
        end.eq_ignore_ascii_case(mark).then(|| number.trim_end_matches([' ', ',']))
    })?;
    (marked.len() < text.len()).then(|| (number, &marked[number.len()..], &text[marked.len()..]))
}

impl Digits {
    pub(super) fn write(&self, text: &str, out: &mut Buffer) -> Option<()> {
        if !has_one_script(text) || (self.numbering == Numbering::Card && runs_past_a_card(text)) {
            return None;
        }
        self.write_counting(text, |c| self.numbering.counts(c), out)
    }

    fn write_counting(
        &self,
        text: &str,
        counts: impl Fn(char) -> bool,
        out: &mut Buffer,
    ) -> Option<()> {
        if self.numbering == Numbering::Phone
            && let Some((number, mark, extension)) = split_extension(text, &counts)
            && self.write_number(number, &counts, out).is_some()
        {
            out.push_str(mark);
            out.repeat(self.symbol, extension.chars().count());
            return Some(());
        }
        self.write_number(text, &counts, out)
    }

    /// Writes nothing unless the text fits.
    fn write_number(
        &self,
        text: &str,
        counts: impl Fn(char) -> bool,
        out: &mut Buffer,
    ) -> Option<()> {
        let total = text.chars().try_fold(0, |total, c| match c {
            _ if counts(c) => Some(total + 1),
            _ if is_separator(c) => Some(total),
            _ => None,
        });
        let total = total.filter(|total| self.numbering.lengths().contains(total))?;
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
        Some(())
    }

    pub(super) fn recognizes(&self, text: &str) -> bool {
        let mut again = Buffer::new();
        self.write_counting(text, |c| c == self.symbol || self.numbering.counts(c), &mut again);
        again.as_str() == text
    }
}
