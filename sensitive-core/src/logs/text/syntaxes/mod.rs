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

/// A syntax that lies within a line.
struct Syntax {
    /// The punctuation that it cannot do without.
    needs: Marks,
    /// A closer look, which still rules out most texts that have that punctuation.
    may_be_in: fn(&str) -> bool,
    find: fn(&str, &mut Judge<'_>),
}

const SYNTAXES: [Syntax; 5] = [
    Syntax { needs: Marks::SIGN, may_be_in: assignment::may_be_in, find: assignment::find },
    Syntax { needs: Marks::DASH.and(Marks::SPACE), may_be_in: |_| true, find: flag::find },
    Syntax { needs: Marks::QUOTE.and(Marks::DELIMITER), may_be_in: |_| true, find: list::find },
    Syntax { needs: Marks::TAG, may_be_in: |_| true, find: xml::find },
    Syntax { needs: Marks::SQL.and(Marks::SPACE), may_be_in: sql::may_be_in, find: sql::find },
];

#[inline]
pub(super) fn may_find(text: &str, marks: Marks) -> bool {
    SYNTAXES.iter().any(|syntax| marks.has(syntax.needs) && (syntax.may_be_in)(text))
}

pub(super) fn find(text: &str, marks: Marks, judge: &mut Judge<'_>) {
    for syntax in SYNTAXES.iter().filter(|syntax| marks.has(syntax.needs)) {
        (syntax.find)(text, judge);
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
