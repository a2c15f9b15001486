//! `keep_front`, `keep_back` and `width`.

use super::{Buffer, clusters};

/// Shows the ends of a text and hides the rest.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Keep {
    pub front: usize,
    pub back: usize,
    pub width: Option<usize>,
    pub symbol: char,
}

impl Keep {
    #[inline]
    pub(super) fn write(&self, text: &str, out: &mut Buffer) {
        let (front, hidden, back) = clusters::split(text, self.front, self.back);
        out.push_str(front);
        out.repeat(self.symbol, self.width.unwrap_or(hidden));
        out.push_str(back);
    }

    pub(super) fn recognizes(&self, text: &str) -> bool {
        let mut again = Buffer::new();
        self.write(text, &mut again);
        again.as_str() == text || text.chars().all(|c| c == self.symbol)
    }
}
