//! One record of a table, with each cell both as it was written and as it reads.

use std::borrow::Cow;
use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::logs::stream::BYTE_ORDER_MARK;

/// How much of a cell is unquoted at a time.
const PIECE: usize = 1024;

pub(super) struct Record {
    reader: Reader,
    pub(super) delimiter: u8,
    /// The record as it was written, less its line end.
    pub(super) raw: Vec<u8>,
    unquoted: Vec<u8>,
    /// Where each cell lies in `raw`, and in `unquoted`.
    spans: Vec<(Range<usize>, Range<usize>)>,
    is_first: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) raw: &'a [u8],
    pub(super) text: &'a [u8],
    /// Where it starts in the record.
    pub(super) start: usize,
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

impl Record {
    pub(super) fn new(delimiter: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(delimiter).build();
        let (raw, unquoted, spans) = Default::default();
        Self { reader, delimiter, raw, unquoted, spans, is_first: true }
    }

    /// Takes bytes from `input`, and gives whether the record is whole. Its line end is left
    /// there, and the caller passes it before the next record. Empty input ends the record.
    pub(super) fn read(&mut self, input: &mut &[u8]) -> bool {
        let (mut piece, is_end) = ([0; PIECE], input.is_empty());
        while is_end || !input.is_empty() {
            let (result, used, written) = self.reader.read_field(input, &mut piece);
            let is_last = matches!(result, ReadFieldResult::Field { record_end: true });
            let used = used - usize::from(is_last && !is_end);
            self.raw.extend(input.split_off(..used).unwrap_or_default());
            self.unquoted.extend_from_slice(&piece[..written]);
            match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                ReadFieldResult::End => return true,
                ReadFieldResult::Field { .. } if is_last => {
                    self.end_cell(self.raw.len());
                    return true;
                }
                ReadFieldResult::Field { .. } => self.end_cell(self.raw.len() - 1),
            }
        }
        false
    }

    fn end_cell(&mut self, end: usize) {
        // The reader skips a mark at the start of its input.
        let is_marked = self.is_first && self.raw.starts_with(BYTE_ORDER_MARK);
        let first = (if is_marked { BYTE_ORDER_MARK.len() } else { 0 }, 0);
        let (raw, text) = self.spans.last().map_or(first, |(raw, text)| (raw.end + 1, text.end));
        self.spans.push((raw..end, text..self.unquoted.len()));
    }

    pub(super) fn clear(&mut self) {
        self.raw.clear();
        self.unquoted.clear();
        self.spans.clear();
        self.is_first = false;
    }

    pub(super) fn cells(
        &self,
    ) -> impl ExactSizeIterator<Item = Cell<'_>> + DoubleEndedIterator + Clone {
        self.spans.iter().map(|(raw, text)| Cell {
            raw: &self.raw[raw.clone()],
            text: &self.unquoted[text.clone()],
            start: raw.start,
        })
    }
}

impl<'a> Cell<'a> {
    pub(super) fn is_quoted(self) -> bool {
        self.raw.starts_with(b"\"")
    }

    /// The reader takes any bytes, even a quote that never closes or that has text after it.
    pub(super) fn is_well_formed(self) -> bool {
        let doubled = || memchr::memchr_iter(b'"', self.text).count();
        !self.is_quoted()
            || self.raw.ends_with(b"\"") && self.raw.len() == self.text.len() + doubled() + 2
    }

    /// The cell as a column's name. Excel's plain CSV is most often in Windows-1252.
    pub(super) fn name(self) -> Cow<'a, str> {
        let text = self.text.trim_ascii();
        let legacy = |_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(text).0;
        str::from_utf8(text).map_or_else(legacy, Cow::Borrowed)
    }

    /// Appends `text` in this cell's place, in quotes if it had them or needs them.
    pub(super) fn replace(self, text: &[u8], delimiter: u8, out: &mut Vec<u8>) {
        let is_special = |&byte: &u8| byte == delimiter || byte == b'"' || is_line_end(byte);
        if !self.is_quoted() && !text.iter().any(is_special) {
            return out.extend_from_slice(text);
        }
        out.push(b'"');
        for &byte in text {
            out.extend(std::iter::repeat_n(byte, if byte == b'"' { 2 } else { 1 }));
        }
        out.push(b'"');
    }
}
