//! Quoted values, also where the quotes are escaped by the strings round them.

use std::ops::Range;

/// A quote has this many inside four strings.
const MOST_BACKSLASHES: usize = 15;

/// A quote, and the backslashes that it has from being inside other strings.
#[derive(Clone, Copy)]
pub(super) struct Quote {
    mark: u8,
    backslashes: usize,
}

impl Quote {
    pub(super) fn opening(bytes: &[u8]) -> Option<Self> {
        let backslashes =
            bytes.iter().take(MOST_BACKSLASHES).take_while(|&&byte| byte == b'\\').count();
        let mark = *bytes.get(backslashes).filter(|mark| matches!(mark, b'"' | b'\''))?;
        Some(Self { mark, backslashes })
    }

    pub(super) fn length(self) -> usize {
        self.backslashes + 1
    }

    /// The length of what is quoted, which is all of `bytes` if the quote never closes.
    pub(super) fn content(self, bytes: &[u8]) -> usize {
        let mut marks = memchr::memchr_iter(self.mark, bytes);
        while let Some(at) = marks.next() {
            let backslashes = bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count();
            // SQL and CSV write a quote twice.
            if self.backslashes == 0
                && bytes.get(at + 1) == Some(&self.mark)
                && backslashes % 2 == 0
            {
                marks.next();
            } else if backslashes % (2 * self.length()) == self.backslashes {
                return at - self.backslashes;
            }
        }
        bytes.len()
    }
}

/// What is inside the quotes that open at `start`, perhaps after a letter as in `b'..'` or `N'..'`.
pub(super) fn quoted(text: &str, start: usize) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    let has_letter = matches!(bytes[start..], [b'b' | b'u' | b'E' | b'N', b'\'', ..]);
    let start = start + usize::from(has_letter);
    let quote = Quote::opening(&bytes[start..])?;
    let inside = start + quote.length();
    Some(inside..inside + quote.content(&bytes[inside..]))
}
