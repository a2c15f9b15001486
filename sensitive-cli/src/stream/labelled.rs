//! A document that starts after text, as in `response: {`. The text may name a secret, and the
//! document may be only a part of what the paths describe.

use std::collections::HashSet;
use std::io;

use sensitive_core::{Error, Rewriter};

use super::divide::Search;

/// Stands for the document while the rules are asked about its label.
const EMPTY: &[u8] = b"{}";

pub(super) struct Document<'a> {
    whole: &'a [u8],
    label: &'a [u8],
    json: &'a [u8],
    first_line: u64,
}

impl<'a> Document<'a> {
    pub(super) fn new(whole: &'a [u8], label_length: usize, first_line: u64) -> Self {
        let (label, json) = whole.split_at(label_length);
        Self { whole, label, json, first_line }
    }

    /// `trial` has the same rules as `rewriter`, and answers questions without being counted.
    pub(super) fn rewrite(
        &self,
        search: Search,
        rewriter: &mut Rewriter,
        trial: &mut Rewriter,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let line_end = &self.json[self.json.trim_ascii_end().len()..];
        let stand_in = [self.label, EMPTY, line_end].concat();
        let mut tried = Vec::new();
        let is_indent = self.label.trim_ascii().is_empty();
        // Whatever hides, drops or refuses the stand-in does so to all of the document.
        if !is_indent
            && (trial.lines(&stand_in[..], &mut tried).is_err()
                || !tried.trim_ascii_end().ends_with(EMPTY))
        {
            return rewriter.lines(&stand_in[..], out);
        }
        // A document that is no record may lack a required path, and is then text like any other.
        if trial.documents(self.json, io::sink()).is_err() {
            return rewriter.lines(self.whole, out);
        }
        rewriter.lines(self.label, &mut *out)?;
        rewriter.set_next_line(self.first_line);
        if search != Search::ForPaths {
            return rewriter.documents(self.json, out);
        }
        let mut rewritten = Vec::new();
        rewriter.documents(self.json, &mut rewritten)?;
        // Paths that start further out have missed, but in text their last names are looked for.
        let originals: HashSet<_> = lines(self.json).collect();
        let mut masked = String::new();
        for line in lines(&rewritten) {
            masked.clear();
            match str::from_utf8(line) {
                Ok(text) if originals.contains(line) => {
                    let body = text.trim_end_matches(['\r', '\n']);
                    rewriter.text(body, &mut masked)?;
                    out.extend_from_slice(masked.as_bytes());
                    out.extend_from_slice(&line[body.len()..]);
                }
                _ => out.extend_from_slice(line),
            }
        }
        Ok(())
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}
