//! Where masked text is built.

use std::fmt;

use arrayvec::ArrayString;

/// Holds a 128-byte value even when each byte becomes a four-byte mask.
const INLINE: usize = 640;

const STARS: &str = "****************************************************************";

/// Text on the stack that moves to the heap when it outgrows it.
pub(crate) struct Buffer {
    inline: ArrayString<INLINE>,
    /// Holds all the text once it is not empty.
    spilled: String,
}

impl Buffer {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { inline: ArrayString::new(), spilled: String::new() }
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        if self.spilled.is_empty() { &self.inline } else { &self.spilled }
    }

    #[inline]
    pub(crate) fn push_str(&mut self, text: &str) {
        if !self.spilled.is_empty() || self.inline.try_push_str(text).is_err() {
            self.spill(text);
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, c: char) {
        if !self.spilled.is_empty() || self.inline.try_push(c).is_err() {
            self.spill(c.encode_utf8(&mut [0; 4]));
        }
    }

    #[inline]
    pub(crate) fn repeat(&mut self, symbol: char, mut count: usize) {
        if symbol == '*' {
            while count > STARS.len() {
                self.push_str(STARS);
                count -= STARS.len();
            }
            self.push_str(&STARS[..count]);
        } else {
            (0..count).for_each(|_| self.push(symbol));
        }
    }

    /// Appends formatted numbers or other pieces whose `Display` cannot fail.
    pub(crate) fn push_fmt(&mut self, pieces: fmt::Arguments<'_>) {
        // Writing to a `Buffer` never fails.
        let _ = fmt::Write::write_fmt(self, pieces);
    }

    /// Keeps the first `length` bytes.
    pub(crate) fn truncate(&mut self, length: usize) {
        if self.spilled.is_empty() {
            self.inline.truncate(length);
        } else {
            self.inline.clear();
            self.spilled.truncate(length);
        }
    }

    #[cold]
    fn spill(&mut self, text: &str) {
        if self.spilled.is_empty() {
            self.spilled.push_str(&self.inline);
        }
        self.spilled.push_str(text);
    }
}

impl fmt::Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push_str(text);
        Ok(())
    }
}
