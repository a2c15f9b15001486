//! A printed value on its way to a formatter, and how the formatter is shown `masked(&v)`.

use std::cell::Cell;
use std::fmt::{self, Debug, Write};

use super::print::{is_json_mark, json_mark};

/// What is printed in place of JSON that will be put into the line afterwards. It needs no escape.
pub(crate) const STAND_IN: &str = "\x7f";

/// The JSON among the fields that this thread is handing on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shown {
    Nothing,
    Whole,
    StandIn,
}

thread_local!(static SHOWN: Cell<Shown> = const { Cell::new(Shown::Nothing) });

impl Shown {
    #[inline]
    pub(crate) fn now() -> Self {
        SHOWN.get()
    }

    #[inline]
    pub(crate) fn during<R>(self, work: impl FnOnce() -> R) -> R {
        struct Restore(Shown);

        impl Drop for Restore {
            #[inline]
            fn drop(&mut self) {
                SHOWN.set(self.0);
            }
        }

        let _restore = Restore(SHOWN.replace(self));
        work()
    }
}

pub(super) struct Verbatim<'a> {
    pub(super) text: &'a str,
    pub(super) is_json: bool,
}

impl Debug for Verbatim<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_json {
            if Shown::now() == Shown::StandIn {
                return f.write_str(STAND_IN);
            }
            f.write_str(json_mark())?;
        }
        f.write_str(self.text)
    }
}

/// Gives `take` the JSON of a value that is being replayed, if it came from `masked(&v)`.
pub(crate) fn with_json(value: &dyn Debug, take: &mut dyn FnMut(&str)) {
    struct AfterMark<'a> {
        is_marked: bool,
        take: &'a mut dyn FnMut(&str),
    }

    impl Write for AfterMark<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            if self.is_marked {
                (self.take)(piece);
            }
            self.is_marked = is_json_mark(piece);
            if self.is_marked { Ok(()) } else { Err(fmt::Error) }
        }
    }

    // The error only stops the printing.
    let _ = write!(AfterMark { is_marked: false, take }, "{value:?}");
}
