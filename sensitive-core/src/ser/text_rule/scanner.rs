//! The `scan` entry of a set of rules: several searches on one text.

use std::ops::Range;

use super::TextRule;
use crate::error::{Error, ErrorKind};
use crate::mask::REDACTED;

/// Detectors and patterns. Each searches the text as it came, so that what one hides cannot keep
/// another from matching.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scanner {
    entries: Vec<TextRule>,
}

impl Scanner {
    pub(crate) fn bad_entry() -> Error {
        Error::new(
            ErrorKind::BadRule,
            "`scan` takes only detectors and patterns, each with or without `hash`",
        )
    }

    pub(crate) fn add(&mut self, entry: &TextRule) -> Result<(), Error> {
        if entry.search().is_none() || entry.masks_keys() {
            return Err(Self::bad_entry());
        }
        let is_absorbed = self.entries.iter_mut().any(|known| match (known, entry) {
            (TextRule::Mask(known), TextRule::Mask(new)) => known.absorb(new),
            #[cfg(feature = "encrypt")]
            (TextRule::HashFinds(known), TextRule::HashFinds(new)) => known.absorb(new),
            _ => false,
        });
        if !is_absorbed {
            self.entries.push(entry.clone());
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// A quick test that rules out most texts with no find.
    #[inline]
    pub(crate) fn may_find(&self, text: &str) -> bool {
        match &self.entries[..] {
            [TextRule::Mask(only)] => only.may_find(text),
            _ => true,
        }
    }

    /// The text with each find masked or hashed, or `None` if there is no find.
    #[inline]
    pub(crate) fn rewrite(&self, text: &str) -> Result<Option<String>, Error> {
        let mut spliced = Spliced { text, out: None, written: 0, last_replacement: 0 };
        match &self.entries[..] {
            [only] => only.each_find(text, &mut |span, masked| spliced.replace(span, masked))?,
            _ => self.merge_finds(&mut spliced)?,
        }
        Ok(spliced.out.map(|out| out + &text[spliced.written..]))
    }

    fn merge_finds(&self, spliced: &mut Spliced<'_>) -> Result<(), Error> {
        let mut finds = Vec::new();
        for entry in &self.entries {
            entry.each_find(spliced.text, &mut |span, masked| {
                finds.push((span, masked.to_owned()))
            })?;
        }
        finds.sort_by_key(|(span, _)| span.start);
        finds.into_iter().for_each(|(span, masked)| spliced.replace(span, &masked));
        Ok(())
    }
}

/// A text up to its last find, with the finds replaced.
struct Spliced<'a> {
    text: &'a str,
    out: Option<String>,
    written: usize,
    last_replacement: usize,
}

impl Spliced<'_> {
    /// Finds come in the order of their starts. Those that overlap are hidden as one, since what
    /// one shows the other may be meant to hide.
    fn replace(&mut self, span: Range<usize>, masked: &str) {
        let room = self.text.len() + masked.len();
        let out = self.out.get_or_insert_with(|| String::with_capacity(room));
        if span.start < self.written {
            out.truncate(self.last_replacement);
            out.push_str(REDACTED);
        } else {
            out.push_str(&self.text[self.written..span.start]);
            self.last_replacement = out.len();
            out.push_str(masked);
        }
        self.written = self.written.max(span.end);
    }
}
