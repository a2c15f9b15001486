//! `pattern`: masking or replacing what a regular expression matches.

mod matcher;
mod scratch;
mod syntax;
mod template;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use sensitive_internals::words::{Given, Word};
use unicode_segmentation::UnicodeSegmentation;

use self::matcher::Matcher;
use self::template::Template;
use super::clusters::shortcuts::count_if_none_join;
use super::presets::has_run;
use super::{Buffer, REDACTED, Shared};
use crate::error::Error;

#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Group {
    Number(usize),
    Name(Cow<'static, str>),
}

/// A pattern rule as its author wrote it.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct PatternSpec {
    pub regex: Cow<'static, str>,
    pub group: Group,
    pub template: Option<Cow<'static, str>>,
    pub symbol: char,
    pub keep_unmatched: bool,
}

/// A pattern rule that compiles itself once, at first use.
#[doc(hidden)]
pub struct Pattern {
    spec: PatternSpec,
    compiled: OnceLock<Result<Box<Compiled>, Error>>,
}

#[doc(hidden)]
pub type PatternRef = Shared<Pattern>;

struct Compiled {
    matcher: Matcher,
    template: Option<Template>,
    /// How many masks in a row look like output. Free text may hold a few of its own.
    shortest_run: usize,
}

impl PatternSpec {
    /// The words that ask for this pattern. An option at its default is as good as left out.
    pub(super) fn given(&self) -> Given {
        let options = [
            (Word::Pattern, true),
            (Word::Replace, self.template.is_some()),
            (Word::Group, !matches!(self.group, Group::Number(0))),
            (Word::Mask, self.symbol != '*'),
            (Word::NoMatch, self.keep_unmatched),
        ];
        let words = options.into_iter().filter_map(|(word, is_given)| is_given.then_some(word));
        Given { words: words.collect(), ..Given::default() }
    }
}

impl Pattern {
    #[must_use]
    pub const fn new(spec: PatternSpec) -> Self {
        Self { spec, compiled: OnceLock::new() }
    }

    pub(super) fn compile(spec: PatternSpec) -> Result<PatternRef, Error> {
        let pattern = Self::new(spec);
        pattern.compiled()?;
        Ok(Shared::Counted(Arc::new(pattern)))
    }

    pub(super) fn spec(&self) -> &PatternSpec {
        &self.spec
    }

    fn compiled(&self) -> Result<&Compiled, Error> {
        let compiled = self.compiled.get_or_init(|| Compiled::new(&self.spec).map(Box::new));
        compiled.as_deref().map_err(Error::clone)
    }

    pub(super) fn write(&self, text: &str, out: &mut Buffer) -> Result<(), Error> {
        let compiled = self.compiled()?;
        if text.is_empty() {
            return Ok(());
        }
        let (mut written, mut hid) = (0, false);
        if let Some(template) = &compiled.template {
            compiled.matcher.each_match(text, |whole, groups| {
                out.push_str(&text[written..whole.start]);
                template.expand(text, groups, out);
                written = whole.end;
                hid = hid || !template.shows_all(whole, groups);
            });
        } else {
            compiled.each_hidden(text, |span, clusters| {
                out.push_str(&text[written..span.start]);
                out.repeat(self.spec.symbol, clusters);
                (written, hid) = (span.end, true);
            });
        }
        if hid || self.spec.keep_unmatched {
            out.push_str(&text[written..]);
        } else {
            out.truncate(0);
            out.push_str(REDACTED);
        }
        Ok(())
    }

    /// Gives each part that the pattern hides, in order, with its masked form.
    pub(super) fn each_find(
        &self,
        text: &str,
        visit: &mut dyn FnMut(Range<usize>, &str),
    ) -> Result<(), Error> {
        let compiled = self.compiled()?;
        if let Some(template) = &compiled.template {
            compiled.matcher.each_match(text, |whole, groups| {
                if !whole.is_empty() {
                    let mut masked = Buffer::new();
                    template.expand(text, groups, &mut masked);
                    visit(whole, masked.as_str());
                }
            });
        } else {
            compiled.each_hidden(text, |span, clusters| {
                let mut masked = Buffer::new();
                masked.repeat(self.spec.symbol, clusters);
                visit(span, masked.as_str());
            });
        }
        Ok(())
    }

    pub(super) fn recognizes(&self, text: &str) -> Result<bool, Error> {
        let compiled = self.compiled()?;
        Ok(match &compiled.template {
            Some(template) => template.recognizes(text),
            None => has_run(text, self.spec.symbol, compiled.shortest_run),
        })
    }
}

impl Compiled {
    fn new(spec: &PatternSpec) -> Result<Self, Error> {
        let hir = syntax::parse(&spec.regex)?;
        let group = syntax::group_number(&hir, &spec.group)?;
        let template =
            spec.template.as_deref().map(|text| Template::parse(text, &hir)).transpose()?;
        Ok(Self {
            matcher: Matcher::new(&hir, group)?,
            shortest_run: if spec.keep_unmatched {
                syntax::fewest_hidden(&hir, group).max(1)
            } else {
                1
            },
            template,
        })
    }

    /// Gives each span to hide, with the number of clusters in it. A cluster that a match only
    /// touches is hidden whole, so an accent never outlives its letter.
    fn each_hidden(&self, text: &str, mut hide: impl FnMut(Range<usize>, usize)) {
        if count_if_none_join(text).is_some() {
            return self
                .matcher
                .each_group(text, |span| hide(span.clone(), text[span].chars().count()));
        }
        let (mut clusters, mut end) = (text.graphemes(true), 0);
        self.matcher.each_group(text, |span| {
            let (mut start, mut count) = (end, 0);
            while end < span.end
                && let Some(cluster) = clusters.next()
            {
                end += cluster.len();
                if end > span.start {
                    count += 1;
                } else {
                    start = end;
                }
            }
            if count > 0 {
                hide(start..end, count);
            }
        });
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spec.fmt(f)
    }
}
