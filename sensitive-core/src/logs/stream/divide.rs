//! Says what each line of an input starts: only itself, JSON that spans lines, or a table.
//!
//! An answer depends on the input alone, and never on how much of it has arrived. Where more is
//! needed, the answer is [`Start::Unknown`].

use memchr::memmem;

use super::spanning::{Extent, extent};
use super::table::{self, Shape, Sighting};
use super::{BYTE_ORDER_MARK, Layout, binary, end_of_line, has_paths, newlines};
use crate::error::Error;
use crate::logs::json::MAX_HELD;
use crate::rules::Rules;

/// The lines that may show an input to be binary, or be the header of a table below its title.
pub(super) const OPENING_LINES: u64 = 10;

/// Each broken document inside another is parsed once more, so a limit keeps the time linear.
const MAX_BROKEN_INSIDE: u32 = 32;

/// A longer line of JSON is taken as a document, which is rewritten without a second copy.
const LONG_LINE: usize = 1024 * 1024;

/// What the caller knows of an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reading {
    /// Nothing, so its content decides.
    #[default]
    ByContent,
    /// Each line stands alone.
    ByLine,
    /// It is CSV or TSV, however odd its header.
    AsTable,
}

/// What the text at the start of a line is.
pub(super) enum Start {
    /// A part of this many bytes, which is held whole.
    Part(Kind, usize),
    /// Something that goes on to the end of the input.
    Rest(Rest),
    Refused(Error),
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Lines,
    /// The last may be damaged, in which case rewriting it says where.
    Documents,
    /// One document, after this many bytes of text or indent on its first line.
    Labelled(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Rest {
    Documents,
    Table(Shape),
}

pub(super) struct Divider {
    rules: Rules,
    reading: Reading,
    /// Paths need a document from its root. Names match at any depth, so its parts will do.
    has_paths: bool,
    /// The number of the line that is next.
    pub(super) line: u64,
    /// Whether any line so far was not blank.
    has_content: bool,
    /// The lines before this one are inside a broken document.
    broken_until: u64,
    broken_inside: u32,
}

impl Divider {
    pub(super) fn new(rules: Rules, reading: Reading) -> Self {
        let has_paths = has_paths(&rules.0);
        let (line, has_content, broken_until, broken_inside) = (1, false, 0, 0);
        Self { rules, reading, has_paths, line, has_content, broken_until, broken_inside }
    }

    /// What `text`, which is whole lines, starts with. If that is a part, it moves past it.
    pub(super) fn next(&mut self, text: &[u8], is_all: bool) -> Start {
        let line = &text[..end_of_line(text, 0)];
        let found = self.opening(text, line, is_all).or_else(|| self.document(text, line, is_all));
        let start = found.unwrap_or(Start::Part(Kind::Lines, line.len()));
        if let Start::Part(kind, length) = start {
            self.has_content = self.has_content || !line.trim_ascii().is_empty();
            self.line += match kind {
                Kind::Lines => line.ends_with(b"\n").into(),
                Kind::Documents | Kind::Labelled(_) => newlines(&text[..length]),
            };
        }
        start
    }

    /// What only the first lines can be: the sign of a binary file, or the start of a table.
    fn opening(&self, text: &[u8], line: &[u8], is_all: bool) -> Option<Start> {
        if self.line > OPENING_LINES {
            return None;
        }
        if let Err(error) = binary::check_line(line, self.line == 1) {
            return Some(Start::Refused(error));
        }
        let table = &self.rules.0;
        let sighting = match self.reading {
            Reading::ByLine => Sighting::None,
            Reading::ByContent => table::guess(table, text, is_all),
            Reading::AsTable => table::expect(table, text, is_all, self.line),
        };
        match sighting {
            Sighting::Table(shape) => Some(Start::Rest(Rest::Table(shape))),
            Sighting::Unknown => Some(Start::Unknown),
            Sighting::None => None,
        }
    }

    /// JSON that spans lines. It opens at the start of its first line, or else at the end.
    fn document(&mut self, text: &[u8], line: &[u8], is_all: bool) -> Option<Start> {
        let (indent, content) = (indent(line), line.trim_ascii_end());
        let starts_open = matches!(line.get(indent), Some(b'{' | b'['));
        if self.reading == Reading::ByLine {
            return None;
        }
        if line.len() > MAX_HELD {
            return starts_open.then_some(Start::Rest(Rest::Documents));
        }
        // This spares nearly every line of JSON Lines a second parse.
        let is_record = matches!(content, [b'{', .., b'}']) && line.len() <= LONG_LINE;
        let is_given_up = self.line < self.broken_until && self.broken_inside > MAX_BROKEN_INSIDE;
        if is_record && self.has_content || is_given_up {
            return None;
        }
        // In the middle of a log, what is indented may be a part of something larger.
        let is_indented = self.has_content && matches!(line, [b' ' | b'\t', ..]);
        let at_start = Opening { label: if is_indented { indent } else { 0 }, bracket: indent };
        if starts_open && let Some(start) = self.follow(text, line, at_start, is_all) {
            return Some(start);
        }
        let label =
            content.iter().rposition(|byte| !matches!(byte, b'{' | b'[')).map_or(0, |at| at + 1);
        let at_end = Opening { label, bracket: label };
        (label < content.len()).then(|| self.follow(text, line, at_end, is_all))?
    }

    /// Follows JSON from its bracket. `None` if it ends or breaks on its first line.
    fn follow(
        &mut self,
        text: &[u8],
        line: &[u8],
        opening: Opening,
        is_all: bool,
    ) -> Option<Start> {
        let Opening { label, bracket } = opening;
        let is_root = label == 0;
        let kind = if is_root { Kind::Documents } else { Kind::Labelled(label) };
        match extent(text, bracket, is_all) {
            Extent::Unfinished => Some(Start::Unknown),
            Extent::Whole { end } if end <= line.len() => {
                let is_long_record = is_root
                    && line.len() > LONG_LINE
                    && line[end..].trim_ascii().is_empty()
                    && simdutf8::basic::from_utf8(line).is_ok();
                is_long_record.then_some(Start::Part(kind, line.len()))
            }
            Extent::Whole { end } => {
                let line_end = end_of_line(text, end);
                Some(match text[end..line_end].trim_ascii() {
                    [] => Start::Part(kind, line_end),
                    // It is an element of something whose paths are not known, and is refused.
                    [b',', ..] if is_root && self.has_paths => Start::Part(kind, line_end),
                    _ => Start::Part(kind, end),
                })
            }
            Extent::TooLarge { .. } if is_root => Some(Start::Rest(Rest::Documents)),
            Extent::TooLarge { checked } => Some(self.take_apart(&text[..checked], line)),
            Extent::Broken { fault_line: 0 } => None,
            Extent::Broken { fault_line } => {
                let (valid, end) = (&text[..fault_line], end_of_line(text, fault_line));
                Some(match is_root && self.must_be_whole(valid, &text[bracket..end]) {
                    true => Start::Part(kind, end),
                    false => self.take_apart(valid, line),
                })
            }
        }
    }

    /// Whether a broken document is refused: it is the file itself, or paths would miss its members.
    fn must_be_whole(&self, valid: &[u8], to_fault: &[u8]) -> bool {
        let has_members = memmem::find(valid, b"\":").is_some();
        (!self.has_content || self.has_paths && has_members)
            && Layout::of(to_fault, true) == Some(Layout::Documents)
    }

    /// Takes a document's first line as text, so that those inside it are found one by one.
    fn take_apart(&mut self, document: &[u8], line: &[u8]) -> Start {
        self.broken_inside = if self.line < self.broken_until { self.broken_inside + 1 } else { 0 };
        self.broken_until = self.broken_until.max(self.line + newlines(document));
        Start::Part(Kind::Lines, line.len())
    }
}

/// Where JSON opens on a line.
#[derive(Clone, Copy)]
struct Opening {
    /// The length of what comes before the document, and is no part of it.
    label: usize,
    bracket: usize,
}

/// The length of the white space that starts a line. Files that were joined have marks there too.
fn indent(line: &[u8]) -> usize {
    let unmarked = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line);
    line.len() - unmarked.trim_ascii_start().len()
}
