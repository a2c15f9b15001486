//! Finds JSON that spans lines, wherever it is in a log. Line by line it would be only text.

use memchr::{memchr, memchr_iter, memmem};
use sensitive_core::Layout;
use serde::de::IgnoredAny;

use crate::form::BYTE_ORDER_MARK;

/// How many broken documents may lie inside one another before the rest is not searched. This
/// keeps the time linear.
const MAX_NESTED: u32 = 32;

/// Which JSON over several lines is taken as a document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Search {
    Off,
    /// Only what starts a line. After text, its root is not known, and paths that miss it would do
    /// less than the search for their last names in text does.
    ForPaths,
    /// Also what starts at the end of a line of text. Names match at any depth.
    ForNames,
}

/// A run of lines, or of documents. It starts where the part before it ends.
pub(super) struct Part {
    pub(super) layout: Layout,
    pub(super) first_line: u64,
    pub(super) end: usize,
}

enum Found {
    Line,
    /// It may be damaged, in which case the library will say where.
    Document {
        start: usize,
        end: usize,
    },
    /// JSON that is valid as far as the text goes.
    Unfinished {
        start: usize,
    },
}

/// Divides one input into parts, a piece at a time.
pub(super) struct Divider {
    search: Search,
    /// The number of the line that is next.
    pub(super) line: u64,
    has_content: bool,
    broken_until: usize,
    nested: u32,
}

impl Divider {
    pub(super) fn new(search: Search) -> Self {
        Self { search, line: 1, has_content: false, broken_until: 0, nested: 0 }
    }

    /// Whether a line that is too long to hold may be streamed as a document.
    pub(super) fn may_be_document(&self, line: &[u8]) -> bool {
        self.search != Search::Off && matches!(line.get(indent(line)), Some(b'{' | b'['))
    }

    /// Adds the parts of `text`, which is whole lines, up to any document that is unfinished. For
    /// such a one it gives the length of the text that is before it on its line.
    pub(super) fn divide(
        &mut self,
        text: &[u8],
        is_all: bool,
        parts: &mut Vec<Part>,
    ) -> Option<usize> {
        self.broken_until = 0;
        let mut at = 0;
        while at < text.len() {
            let line_end = end_of_line(text, at);
            match self.find(text, at, line_end, is_all) {
                Found::Line => {
                    self.has_content =
                        self.has_content || !text[at..line_end].trim_ascii().is_empty();
                    self.add(parts, Layout::Lines, line_end);
                    self.line += u64::from(text[line_end - 1] == b'\n');
                    at = line_end;
                }
                Found::Document { start, end } => {
                    if start > at {
                        self.add(parts, Layout::Lines, start);
                    }
                    self.add(parts, Layout::Documents, end);
                    self.line += memchr_iter(b'\n', &text[start..end]).count() as u64;
                    self.has_content = true;
                    at = end;
                }
                Found::Unfinished { start } => return Some(start - at),
            }
        }
        None
    }

    pub(super) fn add(&self, parts: &mut Vec<Part>, layout: Layout, end: usize) {
        match parts.last_mut() {
            Some(last) if last.layout == layout => last.end = end,
            _ => parts.push(Part { layout, first_line: self.line, end }),
        }
    }

    fn find(&mut self, text: &[u8], at: usize, line_end: usize, is_all: bool) -> Found {
        let line = text[at..line_end].trim_ascii_end();
        let is_record = self.has_content && matches!(line, [b'{', .., b'}']);
        let is_given_up = at < self.broken_until && self.nested > MAX_NESTED;
        if is_record || is_given_up || self.search == Search::Off {
            return Found::Line;
        }
        let first = indent(line);
        let may_be_root = !self.has_content || !line.starts_with(b" ") && !line.starts_with(b"\t");
        if matches!(line.get(first), Some(b'{' | b'['))
            && (may_be_root || self.search == Search::ForNames)
            && let Some(found) = self.parse(text, at, line_end, is_all, !self.has_content)
        {
            return found;
        }
        let brackets = line.iter().rev().take_while(|byte| matches!(byte, b'{' | b'[')).count();
        if brackets == 0 || self.search != Search::ForNames {
            return Found::Line;
        }
        self.parse(text, at + line.len() - brackets, line_end, is_all, false).unwrap_or(Found::Line)
    }

    /// `None` if the JSON at `start` ends or fails on its first line.
    fn parse(
        &mut self,
        text: &[u8],
        start: usize,
        line_end: usize,
        is_all: bool,
        starts_input: bool,
    ) -> Option<Found> {
        let open = start + indent(&text[start..line_end]);
        let mut values =
            serde_json::Deserializer::from_slice(&text[open..]).into_iter::<IgnoredAny>();
        let fault = match values.next()? {
            Ok(IgnoredAny) => {
                let close = open + values.byte_offset();
                let rest = end_of_line(text, close);
                let end = match text[close..rest].trim_ascii() {
                    [] => rest,
                    // It is an element of something larger, whose paths are not known.
                    [b',', ..] if self.search == Search::ForPaths => rest,
                    _ => close,
                };
                return (close > line_end).then_some(Found::Document { start, end });
            }
            Err(error) if error.is_eof() && !is_all => return Some(Found::Unfinished { start }),
            Err(error) => error,
        };
        // A line end inside a string is reported as column 0 of the line after it.
        let lines = fault.line() - usize::from(fault.column() == 0);
        if lines <= 1 {
            return None;
        }
        let start_of_fault = (1..lines).fold(open, |at, _| end_of_line(text, at));
        let end = end_of_line(text, start_of_fault);
        let has_members = memmem::find(&text[open..start_of_fault], b"\":").is_some();
        let must_be_whole = starts_input || self.search == Search::ForPaths && has_members;
        if must_be_whole && Layout::of(&text[open..end], true) == Some(Layout::Documents) {
            return Some(Found::Document { start, end });
        }
        self.nested = if start < self.broken_until { self.nested + 1 } else { 0 };
        self.broken_until = self.broken_until.max(start_of_fault);
        Some(Found::Line)
    }
}

fn end_of_line(text: &[u8], at: usize) -> usize {
    memchr(b'\n', &text[at..]).map_or(text.len(), |length| at + length + 1)
}

/// The length of the white space that starts a line. Files that were joined have marks there too.
fn indent(line: &[u8]) -> usize {
    let unmarked = line.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(line);
    line.len() - unmarked.trim_ascii_start().len()
}
