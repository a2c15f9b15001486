//! Rewrites a table row by row.

use std::io::{self, Read, Write};

use super::columns::{Column, check_required};
use super::header::{Shape, is_header, moves_a_secret};
use super::record::{Cell, Record, is_line_end};
use crate::error::{Error, ErrorKind};
use crate::logs::Rewriter;
use crate::logs::json::members::rename;
use crate::logs::json::{MAX_HELD, Operation, failed};
use crate::logs::stream::window::STRIDE;
use crate::logs::stream::{has_paths, newlines};
use crate::logs::text::{self, Source};
use crate::mask::REDACTED;
use crate::rules::claim::Reach;
use crate::rules::encoding::{Origin, has_wide_text, not_utf8};
use crate::rules::settings::BadLines;
use crate::rules::tracker::Key;

const ANOTHER_TABLE: &str = "another table starts here; mask each alone";

/// Rewrites all that `reader` has left. The writer is flushed before each wait for more.
pub(crate) fn rewrite(
    rewriter: &mut Rewriter,
    shape: Shape,
    mut reader: impl Read,
    mut writer: impl Write,
) -> Result<(), Error> {
    let (first_line, lines_before) = (rewriter.progress.next_line, rewriter.counts().lines);
    let columns = (!shape.has_header).then(Vec::new);
    let mut rows =
        Rows { rewriter, columns, line: first_line, is_dropping: false, out: Vec::new() };
    let (mut record, mut block) = (Record::new(shape.delimiter), vec![0; STRIDE]);
    let mut is_mid_line = false;
    loop {
        let count = match reader.read(&mut block) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            count => count.map_err(|error| failed("reading", &error))?,
        };
        let done = rows.take(&mut record, &block[..count]);
        let written = writer.write_all(&rows.out).and_then(|()| writer.flush());
        written.map_err(|error| failed("writing", &error)).and(done)?;
        rows.out.clear();
        let Some(&last) = block[..count].last() else { break };
        is_mid_line = last != b'\n';
    }
    rows.rewriter.ledger.counts.lines =
        lines_before + rows.line - first_line + u64::from(is_mid_line);
    Ok(())
}

struct Rows<'a> {
    rewriter: &'a mut Rewriter,
    /// `None` until the header is read, and empty if there is none.
    columns: Option<Vec<Column>>,
    line: u64,
    /// Whether the last row was left out, and its line end is to follow it.
    is_dropping: bool,
    out: Vec<u8>,
}

impl Rows<'_> {
    /// Takes the next bytes, which are none at the end. Nothing of a row that fails is written.
    fn take(&mut self, record: &mut Record, mut input: &[u8]) -> Result<(), Error> {
        let is_end = input.is_empty();
        while !input.is_empty() || is_end && !record.raw.is_empty() {
            if record.raw.is_empty() && is_line_end(input[0]) {
                self.end_line(input[0]);
                input = &input[1..];
                continue;
            }
            let is_whole = record.read(&mut input);
            if record.raw.len() >= MAX_HELD {
                let cause = "the row is over the limit of 16 MiB; is a quote not closed?";
                return Err(self.located(Error::new(ErrorKind::TooLarge, cause)));
            }
            if is_whole {
                let length = self.out.len();
                self.record(record).inspect_err(|_| self.out.truncate(length))?;
                self.line += newlines(&record.raw);
                record.clear();
            }
        }
        Ok(())
    }

    fn end_line(&mut self, byte: u8) {
        self.out.extend((!self.is_dropping).then_some(byte));
        self.is_dropping &= byte != b'\n';
        self.line += u64::from(byte == b'\n');
    }

    fn located(&self, error: Error) -> Error {
        error.because(&format!("line {}", self.line))
    }

    fn record(&mut self, record: &Record) -> Result<(), Error> {
        (self.rewriter.ledger.line, self.is_dropping) = (self.line, false);
        let Some(columns) = self.columns.take() else {
            return self.header(record).map_err(|error| self.located(error));
        };
        let is_sound = record.cells().all(Cell::is_well_formed) && !has_wide_text(&record.raw);
        let mut extra = record.cells().skip(columns.len());
        let fits = record.cells().len() >= columns.len() && extra.all(|cell| cell.text.is_empty());
        // A footer, or a log that goes on below the table, has no cell that a column could guard.
        let is_line = match columns.first() {
            None => !is_sound || record.cells().len() == 1,
            Some(first) => {
                let is_json = !is_sound && record.raw.starts_with(b"{\"");
                self.rewriter.table.settings.bad_lines == BadLines::Text
                    && (is_json || record.cells().len() == 1 && is_sound && !first.is_picked)
            }
        };
        let done = if is_line {
            self.rewriter.progress.next_line = self.line;
            self.rewriter.lines(&record.raw[..], &mut self.out)
        } else if fits && moves_a_secret(&self.rewriter.table, record, &columns) {
            Err(self.located(Error::new(ErrorKind::InvalidJson, ANOTHER_TABLE)))
        } else if columns.is_empty() || is_sound && fits {
            self.row(record, &columns, |_| false)
        } else {
            self.misfit(record, &columns, is_sound)
        };
        self.columns = Some(columns);
        done
    }

    /// Names are scanned as the keys of an object are. The line may be a log's after all, as in
    /// `login;password:hunter2;ok`, so a named value inside a cell is hidden too.
    fn header(&mut self, header: &Record) -> Result<(), Error> {
        let (mut tracker, operation, _) = self.rewriter.start();
        let columns = Column::all(tracker.table, header);
        check_required(&mut tracker, operation, &columns)?;
        self.columns = Some(columns);
        replace_cells(header, &mut self.out, |_, cell| {
            let (mut tracker, operation, ledger) = self.rewriter.start();
            let (name, root) = (cell.name(), tracker.root());
            let mut member = tracker.step(&root, Key::Name(&name));
            tracker.stacks.forget_counts();
            let mut renamed = rename(&mut tracker, &root, &mut member, &name, operation)?;
            if operation == Operation::Protect {
                let source =
                    Source { reach: Reach::Paths, searches: None, name: None, embeddings: 0 };
                let name = renamed.as_deref().unwrap_or(&name);
                renamed = text::protect(&mut tracker, name, source, None)?.or(renamed);
            }
            ledger.collect(&mut tracker);
            Ok(renamed.map(String::into_bytes))
        })
    }

    /// `is_hidden` says, by place, which cells are hidden whole.
    fn row(
        &mut self,
        record: &Record,
        columns: &[Column],
        is_hidden: impl Fn(usize) -> bool,
    ) -> Result<(), Error> {
        let nameless = Column::default();
        let done = replace_cells(record, &mut self.out, |place, cell| {
            if is_hidden(place) {
                self.rewriter.ledger.note_change("a row that does not fit its header");
                return Ok(Some(REDACTED.into()));
            }
            let column = columns.get(place).unwrap_or(&nameless);
            let name = column.named_by.and_then(|place| record.cells().nth(place));
            let named = name.map(|name| Column::new(&self.rewriter.table, &name.name()));
            rewrite_cell(self.rewriter, named.as_ref().unwrap_or(column), cell, self.line)
        });
        done.map_err(|error| self.located(error))
    }

    /// A row whose cells may not stand under their own names.
    fn misfit(&mut self, record: &Record, columns: &[Column], is_sound: bool) -> Result<(), Error> {
        let (cells, names) = (record.cells().len(), columns.len());
        let (tracker, operation, ledger) = self.rewriter.start();
        let (table, bad_lines) = (tracker.table, tracker.table.settings.bad_lines);
        let refusal = match is_sound {
            // It has swallowed other rows.
            false if newlines(record.raw.trim_ascii_end()) > 0 => {
                Some("a quote is not closed".into())
            }
            true if is_header(table, record) => Some(ANOTHER_TABLE.into()),
            _ if bad_lines != BadLines::Stop => None,
            false => Some("a quote is out of place".into()),
            true => Some(format!("the header has {names} cells, and this row has {cells}")),
        };
        if let Some(cause) = refusal {
            return Err(self.located(Error::new(ErrorKind::InvalidJson, cause)));
        }
        ledger.counts.bad_lines += 1;
        match bad_lines {
            // No token is known to be in it, and a rotation must not lose it.
            _ if operation != Operation::Protect => self.out.extend_from_slice(&record.raw),
            BadLines::Text => {
                let (extra, missing) = (cells.saturating_sub(names), names.saturating_sub(cells));
                let may_be_picked = |place: usize| {
                    let possible = place.saturating_sub(extra)..names.min(place + missing + 1);
                    columns[possible].iter().any(|column| column.is_picked)
                };
                self.row(record, &[], |place| !is_sound || may_be_picked(place))?;
            }
            _ => self.is_dropping = true,
        }
        Ok(())
    }
}

/// Appends a record, with what `new` gives in place of each cell that is not empty.
fn replace_cells(
    record: &Record,
    out: &mut Vec<u8>,
    mut new: impl FnMut(usize, Cell<'_>) -> Result<Option<Vec<u8>>, Error>,
) -> Result<(), Error> {
    let mut copied = 0;
    for (place, cell) in record.cells().enumerate() {
        if !cell.text.trim_ascii().is_empty()
            && let Some(text) = new(place, cell)?
        {
            out.extend_from_slice(&record.raw[copied..cell.start]);
            cell.replace(&text, record.delimiter, out);
            copied = cell.start + cell.raw.len();
        }
    }
    out.extend_from_slice(&record.raw[copied..]);
    Ok(())
}

/// `None` if the cell stays.
fn rewrite_cell(
    rewriter: &mut Rewriter,
    column: &Column,
    cell: Cell<'_>,
    line: u64,
) -> Result<Option<Vec<u8>>, Error> {
    // The space after a delimiter is no part of the value.
    let value = if cell.is_quoted() { cell.text } else { cell.text.trim_ascii_start() };
    if column.is_encrypted && str::from_utf8(value).is_err() {
        return Err(not_utf8(value, Origin::of_line(line)));
    }
    let path: Vec<_> = column.path.iter().map(String::as_str).collect();
    let mut new = cell.text[..cell.text.len() - value.len()].to_vec();
    let is_changed = text::with_stray_bytes(value, &mut new, |value| {
        let mut masked = String::new();
        rewriter.field(&path, value, &mut masked)?;
        if !column.is_picked {
            masked = as_line_of_text(rewriter, masked)?;
        }
        Ok((masked != value).then_some(masked))
    })?;
    Ok(is_changed.then_some(new))
}

/// `bad_lines: text` hides more in a line than in a string, and a row was a line before it was cut.
fn as_line_of_text(rewriter: &mut Rewriter, cell: String) -> Result<String, Error> {
    let (mut tracker, operation, ledger) = rewriter.start();
    let table = tracker.table;
    let hides_more = table.settings.bad_lines == BadLines::Text
        && table.otherwise.is_none()
        && (table.scan.is_none() || has_paths(table));
    if !hides_more || operation != Operation::Protect {
        return Ok(cell);
    }
    let masked = text::protect_loose(&mut tracker, &cell, table.line_scan.as_ref())?;
    tracker.stacks.changes = masked.is_some().into();
    ledger.collect(&mut tracker);
    Ok(masked.unwrap_or(cell))
}
