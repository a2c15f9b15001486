//! `keep_front`, `keep_back` and `width`.

use arrayvec::ArrayString;

use super::Buffer;
use super::clusters::{Clusters, back_bytes, count_if_none_join, front_bytes, is_bytewise};

/// Shows the ends of a text and hides the rest.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Keep {
    pub front: usize,
    pub back: usize,
    pub width: Option<usize>,
    pub symbol: char,
}

/// The shown front, the number of hidden clusters and the shown back.
type Split<'a> = (&'a str, usize, &'a str);

/// As many masks as a short text can need.
const STARS: &str = "********************************";

/// Room for a short text's shown front, and all of `STARS` after it.
pub(crate) type ShortText = ArrayString<{ 2 * STARS.len() }>;

/// A copy whose length the compiler knows is one move, and any other is a call.
#[inline(always)]
fn push_end(end: &str, out: &mut ShortText) {
    match end.len() {
        0 => {}
        1 => out.push_str(&end[..1]),
        2 => out.push_str(&end[..2]),
        3 => out.push_str(&end[..3]),
        4 => out.push_str(&end[..4]),
        _ => out.push_str(end),
    }
}

impl Keep {
    #[inline]
    pub(super) fn write(&self, text: &str, out: &mut Buffer) {
        let (front, hidden, back) =
            if is_bytewise(text) { self.split_bytes(text) } else { self.split_clusters(text) };
        out.push_str(front);
        out.repeat(self.symbol, self.width.unwrap_or(hidden));
        out.push_str(back);
    }

    /// Like `write`, for the commonest case only: stars in a short ASCII text. `out` is empty, and
    /// cannot spill, which saves most of the checks. Gives whether this was that case.
    #[inline(always)]
    pub(super) fn write_short(&self, text: &str, out: &mut ShortText) -> bool {
        let is_short = text.len() <= STARS.len()
            && self.symbol == '*'
            && self.width.is_none()
            && is_bytewise(text);
        if is_short {
            let (front, hidden, back) = self.split_bytes(text);
            push_end(front, out);
            out.push_str(STARS);
            out.truncate(front.len() + hidden);
            push_end(back, out);
        }
        is_short
    }

    #[inline]
    fn split_bytes<'a>(&self, text: &'a str) -> Split<'a> {
        match text.len().saturating_sub(self.front.saturating_add(self.back)) {
            0 => ("", text.len(), ""),
            hidden => (&text[..self.front], hidden, &text[self.front + hidden..]),
        }
    }

    fn split_clusters<'a>(&self, text: &'a str) -> Split<'a> {
        let Some(count) = count_if_none_join(text) else {
            return self.split_segmented(text);
        };
        match count.saturating_sub(self.front.saturating_add(self.back)) {
            0 => ("", count, ""),
            hidden => {
                let (front, back) = (front_bytes(text, self.front), back_bytes(text, self.back));
                (&text[..front], hidden, &text[text.len() - back..])
            }
        }
    }

    #[inline(never)]
    fn split_segmented<'a>(&self, text: &'a str) -> Split<'a> {
        let all = Clusters::new(text);
        let mut rest = all.clone();
        let front: usize = rest.by_ref().take(self.front).map(str::len).sum();
        let back: usize = rest.by_ref().rev().take(self.back).map(str::len).sum();
        match rest.count() {
            0 => ("", all.count(), ""),
            hidden => (&text[..front], hidden, &text[text.len() - back..]),
        }
    }

    pub(super) fn recognizes(&self, text: &str) -> bool {
        let mut again = Buffer::new();
        self.write(text, &mut again);
        again.as_str() == text || text.chars().all(|c| c == self.symbol)
    }
}
