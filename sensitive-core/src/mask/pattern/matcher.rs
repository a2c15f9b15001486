//! Runs a compiled expression without locking or allocating.

use std::ops::Range;

use regex_automata::Input;
use regex_automata::meta::Regex;
use regex_automata::util::captures::Captures;
use regex_automata::util::iter::Searcher;
use regex_syntax::hir::Hir;

use super::scratch::Scratch;
use super::syntax;
use crate::error::{Error, ErrorKind};
use crate::mask::clusters::{back_bytes, front_bytes};

pub(super) struct Matcher {
    regex: Regex,
    group: usize,
    /// When known, these place the group inside a match with no need for the slow capture engine.
    margins: Option<(usize, usize)>,
    scratch: Scratch,
}

impl Matcher {
    pub(super) fn new(hir: &Hir, group: usize) -> Result<Self, Error> {
        let regex = Regex::builder().build_from_hir(hir).map_err(|_| {
            Error::new(
                ErrorKind::BadRule,
                "the `pattern` is too large to compile; lower its repeat counts",
            )
        })?;
        Ok(Self { regex, group, margins: syntax::margins(hir, group), scratch: Scratch::new() })
    }

    /// Gives each span to hide, in order. None is empty.
    pub(super) fn each_group(&self, text: &str, mut hide: impl FnMut(Range<usize>)) {
        let mut hide = |span: Range<usize>| {
            if !span.is_empty() {
                hide(span);
            }
        };
        let Some((before, after)) = self.margins else {
            return self.each_match(text, |whole, groups| {
                hide(groups.get_group(self.group).map_or(whole, |span| span.range()));
            });
        };
        self.scratch.with(&self.regex, |cache, _| {
            let mut searcher = Searcher::new(Input::new(text));
            while let Some(found) =
                searcher.advance(|input| Ok(self.regex.search_with(cache, input)))
            {
                let matched = &text[found.range()];
                hide(
                    found.start() + front_bytes(matched, before)
                        ..found.end() - back_bytes(matched, after),
                );
            }
        });
    }

    /// Gives each match with its groups, in order.
    pub(super) fn each_match(&self, text: &str, mut visit: impl FnMut(Range<usize>, &Captures)) {
        self.scratch.with(&self.regex, |cache, groups| {
            let mut searcher = Searcher::new(Input::new(text));
            while let Some(found) = searcher.advance(|input| {
                self.regex.search_captures_with(cache, input, groups);
                Ok(groups.get_match())
            }) {
                visit(found.range(), groups);
            }
        });
    }
}
