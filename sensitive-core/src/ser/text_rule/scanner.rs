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

    /// The text with each find masked or hashed, or `None` if there is no find.
    #[inline]
    pub(crate) fn rewrite(&self, text: &str) -> Result<Option<String>, Error> {
        let mut finds = Vec::new();
        for entry in &self.entries {
            entry.each_find(text, &mut |span, replacement| {
                finds.push((span, replacement.to_owned()))
            })?;
        }
        Ok((!finds.is_empty()).then(|| replace(text, finds)))
    }
}

/// Finds that overlap are hidden as one, since what one shows the other may be meant to hide.
fn replace(text: &str, mut finds: Vec<(Range<usize>, String)>) -> String {
    finds.sort_by_key(|(span, _)| span.start);
    let (mut out, mut written, mut last_replacement) = (String::with_capacity(text.len()), 0, 0);
    for (span, replacement) in finds {
        if span.start < written {
            out.truncate(last_replacement);
            out.push_str(REDACTED);
        } else {
            out.push_str(&text[written..span.start]);
            last_replacement = out.len();
            out.push_str(&replacement);
        }
        written = written.max(span.end);
    }
    out + &text[written..]
}
