//! Runs a value's `Debug`, whatever it does, and notices if it is `masked(&v)`.

use std::cell::Cell;
use std::fmt::{self, Debug, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use sensitive_core::Applied;

use super::{Text, TextKind, Texts};

pub(super) const MAX_LENGTH: usize = 16 * 1024 * 1024;
pub(super) const TOO_LARGE: &str = "<too large>";
pub(super) const UNPRINTABLE: &str = "<unprintable>";

/// How deep a `Debug` may log values whose `Debug` logs. One that logs itself would never end.
const MAX_NESTING: u8 = 4;

thread_local!(static NESTING: Cell<u8> = const { Cell::new(0) });

#[inline]
pub(super) fn json_mark() -> &'static str {
    Applied::__json_mark()
}

pub(super) fn is_json_mark(piece: &str) -> bool {
    piece.is_empty() && std::ptr::eq(piece, json_mark())
}

/// `masked(&v)` writes the mark and then its JSON in one piece. Anything more makes it text.
#[derive(Clone, Copy, PartialEq)]
enum Seen {
    Nothing,
    Mark,
    Json,
    Text,
}

struct Sink<'a> {
    out: &'a mut String,
    end: usize,
    seen: Seen,
    is_too_large: bool,
}

impl Seen {
    fn after(self, piece: &str) -> Self {
        match self {
            Self::Nothing if is_json_mark(piece) => Self::Mark,
            _ if piece.is_empty() => self,
            Self::Mark if is_one_line(piece) => Self::Json,
            _ => Self::Text,
        }
    }
}

#[inline(never)]
fn is_one_line(text: &str) -> bool {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_none()
}

impl Sink<'_> {
    fn admit(&mut self, length: usize) -> fmt::Result {
        if self.out.len() + length > self.end {
            self.is_too_large = true;
            return Err(fmt::Error);
        }
        Ok(())
    }
}

impl Write for Sink<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        if self.seen != Seen::Text {
            self.seen = self.seen.after(piece);
        }
        self.admit(piece.len()).map(|()| self.out.push_str(piece))
    }

    fn write_char(&mut self, c: char) -> fmt::Result {
        self.seen = Seen::Text;
        self.admit(c.len_utf8()).map(|()| self.out.push(c))
    }
}

impl Texts {
    /// Nothing is kept of a value that stops half way: half a card number is not found as one.
    pub(super) fn print(&mut self, value: &dyn Debug) -> (TextKind, Text) {
        let (start, nesting) = (self.0.len(), NESTING.get());
        let end = start + MAX_LENGTH;
        let mut sink = Sink { out: &mut self.0, end, seen: Seen::Nothing, is_too_large: false };
        NESTING.set(nesting + 1);
        let is_whole = nesting < MAX_NESTING
            && matches!(catch_unwind(AssertUnwindSafe(|| write!(sink, "{value:?}"))), Ok(Ok(())));
        NESTING.set(nesting);

        let Sink { seen, is_too_large, .. } = sink;
        if is_too_large || !is_whole {
            self.0.truncate(start);
            let notice = if is_too_large { TOO_LARGE } else { UNPRINTABLE };
            return (TextKind::Printed, self.add(notice));
        }
        let kind = if seen == Seen::Json { TextKind::Json } else { TextKind::Printed };
        (kind, start..self.0.len())
    }
}
