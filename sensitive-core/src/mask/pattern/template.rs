//! The `replace` template of a pattern.

use std::cell::RefCell;
use std::mem;
use std::ops::Range;

use regex_automata::util::captures::Captures;
use regex_automata::util::interpolate;
use regex_syntax::hir::Hir;

use super::{Buffer, Group, syntax};
use crate::error::Error;

pub(super) struct Template {
    /// Each group, after the literal text that precedes it.
    pieces: Vec<(String, usize)>,
    tail: String,
}

impl Template {
    /// The engine would expand a missing group to nothing; here it is an error.
    pub(super) fn parse(text: &str, hir: &Hir) -> Result<Self, Error> {
        let failure = RefCell::new(None);
        let resolve = |group| {
            syntax::group_number(hir, &group).map_err(|error| failure.replace(Some(error))).ok()
        };
        let (mut pieces, mut tail) = (Vec::new(), String::new());
        interpolate::string(
            text,
            |number, literal| {
                pieces.extend(resolve(Group::Number(number)).map(|n| (mem::take(literal), n)))
            },
            |name| resolve(Group::Name(name.to_owned().into())),
            &mut tail,
        );
        failure.take().map_or(Ok(Self { pieces, tail }), Err)
    }

    /// Appends what replaces one match.
    pub(super) fn expand(&self, text: &str, groups: &Captures, out: &mut Buffer) {
        for (literal, group) in &self.pieces {
            out.push_str(literal);
            out.push_str(groups.get_group(*group).map_or("", |span| &text[span.range()]));
        }
        out.push_str(&self.tail);
    }

    /// Whether the template's groups cover the match, as `$1****$2` does when nothing lies between.
    pub(super) fn shows_all(&self, mut unseen: Range<usize>, groups: &Captures) -> bool {
        while !unseen.is_empty() {
            let mut shown = self.pieces.iter().filter_map(|(_, group)| groups.get_group(*group));
            match shown.find(|span| span.range().contains(&unseen.start)) {
                Some(span) => unseen.start = span.end,
                None => return false,
            }
        }
        true
    }

    /// Whether `text` holds the template's literal parts, in order.
    pub(super) fn recognizes(&self, text: &str) -> bool {
        let literals = self.pieces.iter().map(|(literal, _)| literal).chain([&self.tail]);
        let mut literals = literals.filter(|literal| !literal.is_empty()).peekable();
        literals.peek().is_some()
            && literals
                .try_fold(text, |rest, literal| Some(rest.split_once(literal.as_str())?.1))
                .is_some()
    }
}
