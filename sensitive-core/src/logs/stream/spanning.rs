//! How far the JSON that opens on a line of a log goes.

use serde::de::IgnoredAny;

use super::end_of_line;

/// The most that is held of one document, and of the line in which it passes this length.
const MAX_DOCUMENT: usize = 4 * 1024 * 1024;

/// Offsets are from the start of the text.
pub(super) enum Extent {
    Whole {
        end: usize,
    },
    /// It is damaged, or the input ends inside it, on the line that starts here.
    Broken {
        fault_line: usize,
    },
    /// It is still open after this much.
    TooLarge {
        checked: usize,
    },
    /// It is valid as far as the input has arrived.
    Unfinished,
}

/// `text` is whole lines, and has a bracket at `open`, on the first of them.
pub(super) fn extent(text: &[u8], open: usize, is_all: bool) -> Extent {
    let text = &text[..end_of_line(text, MAX_DOCUMENT)];
    let mut values = serde_json::Deserializer::from_slice(&text[open..]).into_iter::<IgnoredAny>();
    match values.next().and_then(Result::err) {
        None => Extent::Whole { end: open + values.byte_offset() },
        Some(fault) if fault.is_eof() && text.len() > MAX_DOCUMENT => {
            Extent::TooLarge { checked: text.len() }
        }
        Some(fault) if fault.is_eof() && !is_all => Extent::Unfinished,
        Some(fault) => {
            // A line end inside a string is reported as column 0 of the line after it.
            let number = fault.line() - usize::from(fault.column() == 0);
            Extent::Broken { fault_line: (1..number).fold(0, |at, _| end_of_line(text, at)) }
        }
    }
}
