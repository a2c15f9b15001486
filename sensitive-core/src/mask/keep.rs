//! `keep_front`, `keep_back` and `width`.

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

impl Keep {
    #[inline]
    pub(super) fn write(&self, text: &str, out: &mut Buffer) {
        let (front, hidden, back) =
            if is_bytewise(text) { self.split_bytes(text) } else { self.split_clusters(text) };
        out.push_str(front);
        out.repeat(self.symbol, self.width.unwrap_or(hidden));
        out.push_str(back);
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
