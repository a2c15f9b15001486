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

pub(crate) fn json_mark() -> &'static str {
    Applied::__json_mark()
}

fn is_json_mark(piece: &str) -> bool {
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

impl Write for Sink<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.seen = match self.seen {
            Seen::Nothing if is_json_mark(piece) => Seen::Mark,
            seen if piece.is_empty() => seen,
            Seen::Mark if memchr::memchr2(b'\n', b'\r', piece.as_bytes()).is_none() => Seen::Json,
            _ => Seen::Text,
        };
        if self.out.len() + piece.len() > self.end {
            self.is_too_large = true;
            return Err(fmt::Error);
        }
        self.out.push_str(piece);
        Ok(())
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

/// The JSON of a value that has been replayed, if it came from `masked(&v)`.
pub(crate) fn printed_json(value: &dyn Debug) -> Option<String> {
    struct AfterMark(Option<String>);

    impl Write for AfterMark {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            match &mut self.0 {
                Some(json) => json.push_str(piece),
                None if is_json_mark(piece) => self.0 = Some(String::new()),
                None => return Err(fmt::Error),
            }
            Ok(())
        }
    }

    let mut sink = AfterMark(None);
    write!(sink, "{value:?}").ok().and(sink.0)
}
