//! Where a line of JSON is gathered.

use std::cell::Cell;
use std::fmt::{self, Write};

use crate::fields::KEPT_CAPACITY;

thread_local!(static SPARE: Cell<String> = const { Cell::new(String::new()) });

/// The thread's buffer, which goes back to it when this is dropped.
pub(super) struct Line(pub(super) String);

impl Line {
    #[inline]
    pub(super) fn new() -> Self {
        Self(SPARE.try_with(Cell::take).unwrap_or_default())
    }

    #[inline(never)]
    fn append(&mut self, piece: &str) -> fmt::Result {
        self.0.write_str(piece)
    }
}

impl Write for Line {
    /// Most of what `serde_json` writes is one mark at a time, which needs no call to copy it.
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        match *piece.as_bytes() {
            [byte @ ..0x80] if self.0.len() < self.0.capacity() => {
                self.0.push(byte.into());
                Ok(())
            }
            _ => self.append(piece),
        }
    }
}

impl Drop for Line {
    #[inline]
    fn drop(&mut self) {
        self.0.clear();
        self.0.shrink_to(KEPT_CAPACITY);
        let _ = SPARE.try_with(|spare| spare.set(std::mem::take(&mut self.0)));
    }
}
