//! A place in the input, for messages.

use std::fmt;

/// Where a piece of text starts. Both numbers count from one.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub(crate) line: u64,
    byte: u64,
}

impl Origin {
    pub(crate) const START: Self = Self::of_line(1);

    pub(crate) const fn of_line(line: u64) -> Self {
        Self { line, byte: 1 }
    }

    pub(crate) fn starts_line(self) -> bool {
        self.byte == 1
    }

    /// Where the text after `bytes` starts.
    pub(crate) fn after(self, bytes: &[u8]) -> Self {
        let line = self.line.saturating_add(memchr::memchr_iter(b'\n', bytes).count() as u64);
        match memchr::memrchr(b'\n', bytes) {
            Some(end) => Self { line, byte: (bytes.len() - end) as u64 },
            None => Self { line, byte: self.byte + bytes.len() as u64 },
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, byte {}", self.line, self.byte)
    }
}
