//! A document that starts after text, as in `response: {`. The text may name a secret, and the
//! document may be only a part of what the paths describe.

use std::collections::HashSet;

use crate::error::Error;
use crate::logs::json::{self, Operation};
use crate::logs::{Rewriter, text};
use crate::rules::settings::BadLines;

/// Appends `whole`, whose document starts at `label_length`.
pub(super) fn rewrite(
    rewriter: &mut Rewriter,
    whole: &[u8],
    label_length: usize,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let (label, document) = whole.split_at(label_length);
    let first_line = rewriter.progress.next_line;
    let (mut tracker, operation, _) = rewriter.start();
    let (table, protects) = (tracker.table, operation == Operation::Protect);

    let shares_fate_of_label = match table.settings.bad_lines {
        _ if label.trim_ascii().is_empty() => false,
        BadLines::Stop => true,
        BadLines::Drop => protects,
        BadLines::Text if table.otherwise.is_some() => protects,
        BadLines::Text => {
            protects && text::hides_what_follows(table, &String::from_utf8_lossy(label))
        }
    };
    // Whatever hides, drops or refuses the first line does so to all of the document.
    if shares_fate_of_label {
        let (json, line_end) = document.split_at(document.trim_ascii_end().len());
        let on_one_line: Vec<_> = lines(json).flat_map(<[u8]>::trim_ascii).copied().collect();
        return rewriter.lines(&[label, &on_one_line, line_end].concat()[..], out);
    }
    // A document that is no record may lack a required path, and is then text like any other.
    if json::rewrite_document(&mut tracker, document, operation, &mut Vec::new()).is_err() {
        return rewriter.lines(whole, out);
    }
    let has_paths = super::has_paths(table);
    rewriter.lines(label, &mut *out)?;
    rewriter.set_next_line(first_line);
    if !has_paths {
        return rewriter.documents(document, out);
    }
    let mut rewritten = Vec::new();
    rewriter.documents(document, &mut rewritten)?;

    // Paths that start further out have missed, but in text their last names are looked for.
    let originals: HashSet<_> = lines(document).collect();
    let mut masked = String::new();
    for (number, line) in (first_line..).zip(lines(&rewritten)) {
        match str::from_utf8(line) {
            Ok(text) if originals.contains(line) => {
                let body = text.trim_end_matches(['\r', '\n']);
                masked.clear();
                rewriter.ledger.line = number;
                rewriter.text(body, &mut masked)?;
                out.extend_from_slice(masked.as_bytes());
                out.extend_from_slice(&line[body.len()..]);
            }
            _ => out.extend_from_slice(line),
        }
    }
    Ok(())
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}
