//! Lengths as a reader sees them, in grapheme clusters.

pub(super) mod shortcuts;

use unicode_segmentation::UnicodeSegmentation;

/// The shown front, the number of hidden clusters and the shown back.
pub(super) type Split<'a> = (&'a str, usize, &'a str);

/// Cuts off the first `front` and last `back` clusters. If none is left between, all are hidden.
#[inline]
pub(super) fn split(text: &str, front: usize, back: usize) -> Split<'_> {
    shortcuts::split(text, front, back).unwrap_or_else(|| split_any(text, front, back))
}

fn split_any(text: &str, front: usize, back: usize) -> Split<'_> {
    let mut rest = text.graphemes(true);
    let front: usize = rest.by_ref().take(front).map(str::len).sum();
    let back: usize = rest.by_ref().rev().take(back).map(str::len).sum();
    match rest.count() {
        0 => ("", text.graphemes(true).count(), ""),
        hidden => (&text[..front], hidden, &text[text.len() - back..]),
    }
}

/// The length in bytes of the first `count` characters.
pub(super) fn front_bytes(text: &str, count: usize) -> usize {
    let mut rest = text.chars();
    rest.by_ref().take(count).for_each(drop);
    text.len() - rest.as_str().len()
}

/// The length in bytes of the last `count` characters.
pub(super) fn back_bytes(text: &str, count: usize) -> usize {
    let mut rest = text.chars();
    rest.by_ref().rev().take(count).for_each(drop);
    text.len() - rest.as_str().len()
}
