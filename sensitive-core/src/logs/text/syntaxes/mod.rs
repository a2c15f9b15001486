//! Stage two: each syntax finds a name and the span of its value.

mod assignment;
pub(super) mod blocks;
mod flag;
mod list;
mod pair;
mod quote;
mod spaced;
mod sql;
mod value;
mod xml;

pub(super) use self::assignment::last_name;
use super::marks::Marks;
use super::names::Judge;

type Syntax = fn(&str, &mut Judge<'_>);

/// Each syntax that lies within a line, with the punctuation that it cannot do without.
const SYNTAXES: [(Marks, Syntax); 5] = [
    (Marks::SIGN, assignment::find),
    (Marks::DASH.and(Marks::SPACE), flag::find),
    (Marks::QUOTE.and(Marks::COMMA), list::find),
    (Marks::TAG, xml::find),
    (Marks::SPACE, sql::find),
];

#[inline]
pub(super) fn may_find(marks: Marks) -> bool {
    SYNTAXES.iter().any(|(needed, _)| marks.has(*needed))
}

pub(super) fn find(text: &str, marks: Marks, judge: &mut Judge<'_>) {
    for (needed, find) in SYNTAXES {
        if marks.has(needed) {
            find(text, judge);
        }
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.')
}

/// The name that `text` starts with, which may be empty.
fn leading_name(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_in_name).len()]
}

/// The offset of the first byte from `at` on that is no space or tab.
fn after_blanks(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start_matches([' ', '\t']).len()
}
