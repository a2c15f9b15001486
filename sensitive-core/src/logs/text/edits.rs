//! Changes to a text, which are collected first and made at the end.

use std::ops::Range;

use crate::mask::REDACTED;

pub(super) struct Edit {
    pub(super) span: Range<usize>,
    pub(super) with: String,
}

impl Edit {
    pub(super) fn hiding(span: Range<usize>) -> Self {
        Self { span, with: REDACTED.to_owned() }
    }
}

/// Puts the edits in order. Those that overlap become one that hides it all, since what one shows
/// the other may be meant to hide.
pub(super) fn merge(edits: &mut Vec<Edit>) {
    edits.sort_by_key(|edit| edit.span.start);
    edits.dedup_by(|next, edit| {
        let overlaps = next.span.start < edit.span.end;
        if overlaps && (next.span != edit.span || next.with != edit.with) {
            *edit = Edit::hiding(edit.span.start..edit.span.end.max(next.span.end));
        }
        overlaps
    });
}

/// The `part` of `text` after the merged edits that lie in it.
pub(super) fn apply(text: &str, part: Range<usize>, edits: &[Edit]) -> String {
    let (mut out, mut copied) = (String::with_capacity(part.len() + REDACTED.len()), part.start);
    for edit in edits {
        out.push_str(&text[copied..edit.span.start]);
        out.push_str(&edit.with);
        copied = edit.span.end;
    }
    out + &text[copied..part.end]
}
