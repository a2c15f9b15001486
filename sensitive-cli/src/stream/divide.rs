//! Finds JSON that spans lines, wherever it is in a log. Line by line it would be only text.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memmem};
use sensitive_core::Layout;
use serde::de::IgnoredAny;

use crate::form::BYTE_ORDER_MARK;

/// How many broken documents may lie inside one another before the rest is not searched. This
/// keeps the time linear.
const MAX_NESTED: u32 = 32;

/// A longer line of JSON is taken as a document, which the library rewrites without a second copy.
const LONG_LINE: usize = 1024 * 1024;

/// What the rules need from the search for documents.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Search {
    Off,
    /// Paths need a document whole and from its root, so a damaged one is refused.
    ForPaths,
    /// Names match at any depth, so the whole parts of a damaged document will do.
    ForNames,
}

/// It starts where the part before it ends.
pub(super) struct Part {
    pub(super) kind: Kind,
    pub(super) first_line: u64,
    pub(super) end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Lines,
    /// The last may be damaged, in which case the library will say where.
    Documents,
    /// One document, after this many bytes of text or indent on its first line.
    Labelled(usize),
}

enum Found {
    Line,
    Document {
        label: usize,
        end: usize,
    },
    /// JSON that is valid as far as the text goes.
    Unfinished {
        label: usize,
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
    /// such a one it gives the length of its label.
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
                    self.add_line(parts, &text[at..line_end], line_end);
                    at = line_end;
                }
                Found::Document { label, end } => {
                    let kind = if label == 0 { Kind::Documents } else { Kind::Labelled(label) };
                    self.add(parts, kind, end);
                    self.line += memchr_iter(b'\n', &text[at..end]).count() as u64;
                    self.has_content = true;
                    at = end;
                }
                Found::Unfinished { label } => return Some(label),
            }
        }
        None
    }

    pub(super) fn add_line(&mut self, parts: &mut Vec<Part>, line: &[u8], end: usize) {
        self.has_content = self.has_content || !line.trim_ascii().is_empty();
        self.add(parts, Kind::Lines, end);
        self.line += u64::from(line.ends_with(b"\n"));
    }

    fn add(&self, parts: &mut Vec<Part>, kind: Kind, end: usize) {
        match parts.last_mut() {
            Some(last) if last.kind == kind && !matches!(kind, Kind::Labelled(_)) => last.end = end,
            _ => parts.push(Part { kind, first_line: self.line, end }),
        }
    }

    fn find(&mut self, text: &[u8], at: usize, line_end: usize, is_all: bool) -> Found {
        let line = text[at..line_end].trim_ascii_end();
        let is_record =
            self.has_content && line.len() <= LONG_LINE && matches!(line, [b'{', .., b'}']);
        let is_given_up = at < self.broken_until && self.nested > MAX_NESTED;
        if is_record || is_given_up || self.search == Search::Off {
            return Found::Line;
        }
        let first = indent(line);
        let is_indented = self.has_content && matches!(line, [b' ' | b'\t', ..]);
        if matches!(line.get(first), Some(b'{' | b'['))
            && let Some(found) =
                self.parse(text, at..line_end, if is_indented { first } else { 0 }, is_all)
        {
            return found;
        }
        match line.iter().rev().take_while(|byte| matches!(byte, b'{' | b'[')).count() {
            0 => Found::Line,
            brackets => {
                self.parse(text, at..line_end, line.len() - brackets, is_all).unwrap_or(Found::Line)
            }
        }
    }

    /// `None` if the JSON after the label fails on its first line, or is short and ends there.
    fn parse(
        &mut self,
        text: &[u8],
        line: Range<usize>,
        label: usize,
        is_all: bool,
    ) -> Option<Found> {
        let start = line.start + label;
        let open = start + indent(&text[start..line.end]);
        let needs_root = label == 0 && self.search == Search::ForPaths;
        let mut values =
            serde_json::Deserializer::from_slice(&text[open..]).into_iter::<IgnoredAny>();
        let fault = match values.next()? {
            Ok(IgnoredAny) => {
                let close = open + values.byte_offset();
                let rest = end_of_line(text, close);
                let end = match text[close..rest].trim_ascii() {
                    [] => rest,
                    // It is an element of something larger, whose paths are not known.
                    [b',', ..] if needs_root => rest,
                    _ => close,
                };
                let is_long_record = label == 0
                    && line.len() > LONG_LINE
                    && text[close..rest].trim_ascii().is_empty()
                    && str::from_utf8(&text[line.clone()]).is_ok();
                return (close > line.end || is_long_record)
                    .then_some(Found::Document { label, end });
            }
            Err(error) if error.is_eof() && !is_all => return Some(Found::Unfinished { label }),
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
        let must_be_whole = label == 0 && !self.has_content || needs_root && has_members;
        if must_be_whole && Layout::of(&text[open..end], true) == Some(Layout::Documents) {
            return Some(Found::Document { label, end });
        }
        self.nested = if start < self.broken_until { self.nested + 1 } else { 0 };
        self.broken_until = self.broken_until.max(start_of_fault);
        Some(Found::Line)
    }
}

pub(super) fn end_of_line(text: &[u8], at: usize) -> usize {
    memchr(b'\n', &text[at..]).map_or(text.len(), |length| at + length + 1)
}

/// The length of the white space that starts a line. Files that were joined have marks there too.
fn indent(line: &[u8]) -> usize {
    let unmarked = line.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(line);
    line.len() - unmarked.trim_ascii_start().len()
}
