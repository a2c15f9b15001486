//! `pattern`: masking or replacing what a regular expression matches.

mod matcher;
mod syntax;
mod template;

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use self::matcher::Matcher;
use self::template::Template;
use super::clusters::{Clusters, is_bytewise};
use super::{Buffer, REDACTED};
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

/// The derive's patterns are statics; those built at run time are shared between clones.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum PatternRef {
    Static(&'static Pattern),
    Shared(Arc<Pattern>),
}

struct Compiled {
    /// For text in which every byte is one character.
    ascii: Matcher,
    unicode: Matcher,
    template: Option<Template>,
    /// How many masks in a row look like output. Free text may hold a few of its own.
    shortest_run: usize,
}

impl PatternRef {
    pub(super) fn compile(spec: PatternSpec) -> Result<Self, Error> {
        let pattern = Pattern::new(spec);
        pattern.compiled()?;
        Ok(Self::Shared(Arc::new(pattern)))
    }
}

impl Deref for PatternRef {
    type Target = Pattern;

    fn deref(&self) -> &Pattern {
        match self {
            Self::Static(pattern) => pattern,
            Self::Shared(pattern) => pattern,
        }
    }
}

impl Pattern {
    #[must_use]
    pub const fn new(spec: PatternSpec) -> Self {
        Self { spec, compiled: OnceLock::new() }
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
        let bytewise = is_bytewise(text);
        let matcher = if bytewise { &compiled.ascii } else { &compiled.unicode };
        let hid = match &compiled.template {
            Some(template) => template.replace_all(matcher, text, out),
            None if bytewise => self.mask_bytes(matcher, text, out),
            None => self.mask_clusters(matcher, text, out),
        };
        if !hid && !self.spec.keep_unmatched {
            out.set(REDACTED);
        }
        Ok(())
    }

    fn mask_bytes(&self, matcher: &Matcher, text: &str, out: &mut Buffer) -> bool {
        let mut written = 0;
        matcher.each_group(text, |span| {
            out.push_str(&text[written..span.start]);
            out.repeat(self.spec.symbol, span.len());
            written = span.end;
        });
        out.push_str(&text[written..]);
        written > 0
    }

    /// A cluster that a match only touches is hidden whole, so an accent never outlives its letter.
    fn mask_clusters(&self, matcher: &Matcher, text: &str, out: &mut Buffer) -> bool {
        let mut clusters = Clusters::new(text);
        let (mut written, mut hid) = (0, false);
        matcher.each_group(text, |span| {
            while written < span.end
                && let Some(cluster) = clusters.next()
            {
                written += cluster.len();
                if written > span.start {
                    out.push(self.spec.symbol);
                } else {
                    out.push_str(cluster);
                }
            }
            hid = true;
        });
        out.push_str(&text[written..]);
        hid
    }

    pub(super) fn recognizes(&self, text: &str) -> Result<bool, Error> {
        let compiled = self.compiled()?;
        Ok(match &compiled.template {
            Some(template) => template.recognizes(text),
            None => text
                .split(|c| c != self.spec.symbol)
                .any(|run| run.chars().count() >= compiled.shortest_run),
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
            unicode: Matcher::new(&hir, group)?,
            ascii: Matcher::new(&syntax::for_ascii(&hir), group)?,
            shortest_run: if spec.keep_unmatched {
                syntax::fewest_hidden(&hir, group).max(1)
            } else {
                1
            },
            template,
        })
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spec.fmt(f)
    }
}
