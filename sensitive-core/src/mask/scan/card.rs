//! Finds payment card numbers.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::surroundings::{ends_word, mentions, starts_word};
use crate::mask::characters::{digit_value, is_digit, passes_luhn};

const MOST_DIGITS: usize = 19;
const MOST_GROUPS: usize = 5;

/// Words that say that a number is a card's, where its digits alone leave it in doubt.
const HINTS: [&str; 4] = ["card", "visa", "maestro", "pan="];

/// How a number's length fits its issuer.
enum Length {
    Usual,
    /// Issued, but so seldom that a number of this length is far more often an id.
    Rare,
}

/// The card number whose first digit holds the byte at `within`.
pub(super) fn find(text: &str, within: usize) -> Option<Range<usize>> {
    let start = (0..=within).rfind(|&at| text.is_char_boundary(at))?;
    let (before, mut rest) = text.split_at(start);
    let is_hinted = || HINTS.iter().any(|hint| mentions(before, hint));
    let is_fraction = before.strip_suffix('.').is_some_and(|whole| whole.ends_with(is_digit));
    if is_fraction || !(starts_word(before) || (!before.ends_with(is_digit) && is_hinted())) {
        return None;
    }
    if before.ends_with(|c: char| !c.is_ascii() && is_digit(c)) {
        return None;
    }

    let mut digits = ArrayVec::<u32, MOST_DIGITS>::new();
    let mut groups = ArrayVec::<usize, MOST_GROUPS>::new();
    let mut first_gap = None;
    loop {
        let known = digits.len();
        while let Some(c) = rest.chars().next()
            && let Some(value) = digit_value(c)
        {
            digits.try_push(value).ok()?;
            rest = &rest[c.len_utf8()..];
        }
        groups.try_push(digits.len().checked_sub(known).filter(|&count| count > 0)?).ok()?;
        let has_fraction = rest.strip_prefix('.').is_some_and(|rest| rest.starts_with(is_digit));
        // A signed number of up to 15 digits is a phone's.
        let is_phone = before.ends_with('+') && digits.len() <= 15;
        // The shortest reading is taken, since a last group of three may be the security code.
        if is_layout(&groups) && ends_word(rest) && !has_fraction && !is_phone {
            let is_issued = match length(&digits) {
                Some(Length::Usual) => true,
                Some(Length::Rare) => groups.len() > 1 || is_hinted(),
                None => false,
            };
            if is_issued && passes_luhn(digits.iter().copied()) {
                return Some(start..text.len() - rest.len());
            }
        }
        let gap = rest
            .chars()
            .next()
            .filter(|&gap| is_gap(gap) && *first_gap.get_or_insert(gap) == gap)?;
        rest = &rest[gap.len_utf8()..];
    }
}

fn is_gap(c: char) -> bool {
    matches!(
        c,
        ' ' | '-' | '.' | '－' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\u{3000}' | '\u{2010}'
            ..='\u{2015}'
    )
}

/// Whether card numbers are printed in groups of these lengths.
fn is_layout(groups: &[usize]) -> bool {
    matches!(
        groups,
        [13..=MOST_DIGITS] | [4, 4, 4, _] | [4, 4, 4, 4, _] | [4, 6, 4 | 5] | [4, 4, 5] | [6, 13]
    )
}

/// `None` if no issuer has numbers that start so and are this long.
fn length(digits: &[u32]) -> Option<Length> {
    let prefix = digits.iter().take(4).fold(0, |prefix, digit| prefix * 10 + digit);
    match (prefix, digits.len()) {
        // Visa
        (4000..=4999, 13 | 16)
        // Mastercard, Maestro, Discover, UnionPay, RuPay, Elo, Mir, JCB and others
        | (5000..=6999 | 2200..=2204 | 2221..=2720 | 3528..=3589 | 8100..=8299 | 9792, 16)
        // American Express
        | (3400..=3499 | 3700..=3799, 15)
        // Diners Club
        | (3000..=3059 | 3095 | 3600..=3699 | 3800..=3999, 14 | 16)
        // UnionPay's debit cards
        | (6200..=6299, 19) => Some(Length::Usual),
        (4000..=4999, 19)
        | (5000..=5099 | 5600..=6999, 13..)
        | (2200..=2204 | 3528..=3589, 17..) => Some(Length::Rare),
        _ => None,
    }
}
