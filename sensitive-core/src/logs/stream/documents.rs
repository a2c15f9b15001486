//! JSON documents of any size, as a stream. Large arrays and objects are taken apart here, and
//! each part that fits in memory goes through the usual pass.

use std::io::{Read, Write};

use super::Ledger;
use super::window::{STRIDE, Window};
use crate::error::Error;
use crate::logs::json::cursor::Cursor;
use crate::logs::json::members::{Members, rename};
use crate::logs::json::quoted::push_string;
use crate::logs::json::{Operation, Pass, failed, finish};
use crate::rules::encoding::Origin;
use crate::rules::pair::{MAX_LOOKAHEAD, Role};
use crate::rules::shapes::Sample;
use crate::rules::tracker::{Key, Position, Tracker};

/// Gives the number of lines read.
pub(crate) fn rewrite_documents(
    tracker: &mut Tracker<'_>,
    operation: Operation,
    first_line: u64,
    reader: impl Read,
    writer: impl Write,
    ledger: &mut Ledger,
) -> Result<u64, Error> {
    let window = Window::new(reader, Origin::of_line(first_line));
    let mut stream = Stream { tracker, operation, window, writer, ledger, out: Vec::new() };
    stream.documents()?;
    stream.count();
    stream.drain()?;
    stream.writer.flush().map_err(|error| failed("writing", &error))?;
    let end = stream.window.location();
    Ok(end.line - first_line + u64::from(!end.starts_line()))
}

struct Stream<'a, 'r, R, W> {
    tracker: &'a mut Tracker<'r>,
    operation: Operation,
    window: Window<R>,
    writer: W,
    ledger: &'a mut Ledger,
    out: Vec<u8>,
}

impl<R: Read, W: Write> Stream<'_, '_, R, W> {
    /// Counts what has been done to the value that starts here.
    fn count(&mut self) {
        if self.ledger.listener.is_some() && self.tracker.stacks.changes > 0 {
            self.ledger.line = self.window.location().line;
        }
        self.ledger.collect(self.tracker);
    }

    fn drain(&mut self) -> Result<(), Error> {
        self.writer.write_all(&self.out).map_err(|error| failed("writing", &error))?;
        self.out.clear();
        Ok(())
    }

    fn drain_if_full(&mut self) -> Result<(), Error> {
        if self.out.len() < STRIDE { Ok(()) } else { self.drain() }
    }

    fn copy_to(&mut self, end: usize) {
        self.out.extend_from_slice(&self.window.text.as_bytes()[self.window.at..end]);
        self.window.at = end;
    }

    /// Copies white space, and gives the byte after it.
    fn peek(&mut self) -> Result<Option<u8>, Error> {
        loop {
            self.window.fill(4)?;
            let mut cursor = self.window.cursor(0);
            let (next, end) = (cursor.peek(), cursor.at);
            if end == self.window.at {
                return Ok(next);
            }
            self.copy_to(end);
            self.drain_if_full()?;
        }
    }

    fn documents(&mut self) -> Result<(), Error> {
        while self.peek()?.is_some() {
            if self.window.ahead().starts_with('\u{feff}') {
                self.copy_to(self.window.at + '\u{feff}'.len_utf8());
                continue;
            }
            let root = self.tracker.root();
            self.value(&root)?;
            finish(self.tracker, self.operation).map_err(|error| {
                error.because(&format!(
                    "the document that ends on line {}",
                    self.window.location().line
                ))
            })?;
        }
        Ok(())
    }

    fn value(&mut self, at: &Position) -> Result<(), Error> {
        let skip = |cursor: &mut Cursor<'_>| cursor.skip();
        let next = self.peek()?;
        // A rule that depends on the value may let a large one off, which is then taken apart.
        let is_nested = matches!(next, Some(b'[' | b'{'));
        let at = &if is_nested { self.tracker.judge(at, Sample::NESTED) } else { *at };
        let end = match next {
            Some(open @ (b'[' | b'{')) if self.tracker.whole(at).is_none() => {
                // A listener needs the line of each value, which one pass over many cannot give.
                let is_listed = self.ledger.listener.is_some();
                match if is_listed { None } else { self.window.try_end(at.depth, STRIDE, skip)? } {
                    Some(end) => end,
                    None => return self.container(at, if open == b'[' { b']' } else { b'}' }),
                }
            }
            _ => self.window.end(at.depth, skip)?,
        };
        Pass::new(self.window.cursor(at.depth), self.tracker, self.operation, &mut self.out)
            .part(at)?;
        self.count();
        self.window.at = end;
        self.drain_if_full()
    }

    fn container(&mut self, at: &Position, close: u8) -> Result<(), Error> {
        let (mut members, mut index, mut any_kept) = (Members::default(), 0, false);
        self.tracker.open_object(at);
        let end = self.window.end(at.depth, |cursor| cursor.open(close).map(drop))?;
        let mut more = self.window.text.as_bytes()[end - 1] != close;
        self.copy_to(end);
        // A comma and the space around it, which are written only between two parts that are kept.
        let mut separator = Vec::new();
        while more {
            let mut key = Vec::new();
            let inner = if close == b'}' {
                self.member(at, &mut members, &mut key)?
            } else {
                self.tracker.step(at, Key::Index(index))
            };
            index += 1;
            if self.operation == Operation::Protect && self.tracker.is_omitted(&inner) {
                let end = self.window.end(inner.depth, |cursor| cursor.skip())?;
                self.tracker.stacks.changes += 1;
                self.count();
                self.window.at = end;
            } else {
                self.out.extend(separator.iter().filter(|_| any_kept));
                self.out.append(&mut key);
                self.value(&inner)?;
                any_kept = true;
            }
            let end = self.window.end(inner.depth, |cursor| {
                cursor.more(close).map(|more| _ = more.then(|| cursor.peek()))
            })?;
            separator.clear();
            separator.extend_from_slice(&self.window.text.as_bytes()[self.window.at..end]);
            self.window.at = end;
            more = separator.last() != Some(&close);
        }
        self.out.append(&mut separator);
        Ok(())
    }

    /// Moves past a member's name and colon, and puts what is to be written for them in `key`.
    fn member(
        &mut self,
        object: &Position,
        members: &mut Members,
        key: &mut Vec<u8>,
    ) -> Result<Position, Error> {
        self.window.end(0, |cursor| cursor.name().map(drop))?;
        let mut cursor = self.window.cursor(0);
        let quoted = cursor.name()?;
        let (name, name_length) = (quoted.decode().into_owned(), quoted.raw().len());
        key.extend_from_slice(&cursor.text.as_bytes()[self.window.at..cursor.at]);
        self.window.at = cursor.at;
        if self.tracker.table.unknown_pair.is_some() && Role::of(&name).is_some() {
            self.window.fill(MAX_LOOKAHEAD + 4)?;
        }
        let mut member = members.enter(self.tracker, object, &name, &self.window.cursor(0));
        let renamed = rename(self.tracker, object, &mut member, &name, self.operation)
            .map_err(|error| error.because(&self.window.location().to_string()))?;
        if let Some(renamed) = renamed {
            let colon = key.split_off(name_length);
            key.clear();
            push_string(&renamed, key);
            key.extend(colon);
        }
        Ok(member)
    }
}
