//! Reads an input into chunks. It never waits for more input while it holds a line that is ready.

use std::io::{self, Read, Write};

use super::chunk::Part;
use super::divide::{Divider, Kind, Rest, Start};
use super::stop::Watched;
use super::{Carry, Chunk, Place, Reading, Stop, newlines, table};
use crate::logs::Rewriter;
use crate::logs::json::MAX_HELD;
use crate::rules::Rules;

/// Cuts one input into chunks. [`step`](Self::step) alone rewrites all of it, and between two
/// steps other threads may [`take`](Self::take) chunks.
pub struct Splitter<R> {
    reader: R,
    divider: Divider,
    chunk_size: usize,
    /// The chunk that is being filled. Its bytes are the parts that are ready, more whole lines
    /// up to `whole`, and the start of another line up to `filled`.
    next: Chunk,
    whole: usize,
    filled: usize,
    has_ended: bool,
    /// What `step` works in.
    scratch: (Chunk, Vec<u8>),
    /// What the last chunk left open. Whoever takes chunks keeps it up to date.
    pub carry: Carry,
}

enum Ready {
    Chunk,
    Rest(Rest),
    End,
}

impl<R: Read> Splitter<R> {
    /// `chunk_size` is how much is read at a time.
    pub fn new(reader: R, rules: Rules, reading: Reading, chunk_size: usize) -> Self {
        Self {
            reader,
            divider: Divider::new(rules, reading),
            chunk_size: chunk_size.max(1),
            next: Chunk::default(),
            whole: 0,
            filled: 0,
            has_ended: false,
            scratch: Default::default(),
            carry: Carry::default(),
        }
    }

    /// Rewrites whatever is next. Gives whether more may follow.
    ///
    /// # Errors
    ///
    /// As for [`Rewriter::stream`].
    pub fn step(&mut self, rewriter: &mut Rewriter, mut writer: impl Write) -> Result<bool, Stop> {
        match self.wait()? {
            Ready::End => Ok(false),
            Ready::Rest(rest) => self.rewrite_rest(rest, rewriter, writer).map(|()| false),
            Ready::Chunk => {
                let (is_large, (mut chunk, mut out)) =
                    (self.is_large(), std::mem::take(&mut self.scratch));
                self.give(&mut chunk);
                out.clear();
                let done = chunk.rewrite(rewriter, &mut self.carry, &mut out);
                writer.write_all(&out).and_then(|()| writer.flush()).map_err(Stop::Write)?;
                if !is_large {
                    self.scratch = (chunk, out);
                }
                done.map(|()| true)
            }
        }
    }

    /// Fills `chunk`, if a small one is next. What is large is left to [`step`](Self::step), so
    /// that only one such thing is ever in memory.
    ///
    /// # Errors
    ///
    /// If the input cannot be read, or is not text.
    pub fn take(&mut self, chunk: &mut Chunk) -> Result<bool, Stop> {
        let is_small = matches!(self.wait()?, Ready::Chunk) && !self.is_large();
        if is_small {
            self.give(chunk);
        }
        Ok(is_small)
    }

    fn is_large(&self) -> bool {
        self.filled > 2 * self.chunk_size
    }

    /// Reads until something is ready. It gives the same answer until that has been dealt with.
    fn wait(&mut self) -> Result<Ready, Stop> {
        while self.next.parts.is_empty() {
            match self.divide() {
                _ if !self.next.parts.is_empty() => {}
                Start::Rest(rest) => return Ok(Ready::Rest(rest)),
                Start::Refused(error) => return Err(Stop::Input(Place::File, error)),
                _ if self.has_ended => return Ok(Ready::End),
                _ => self.read()?,
            }
        }
        Ok(Ready::Chunk)
    }

    /// Adds parts to the next chunk, and gives what ends them.
    fn divide(&mut self) -> Start {
        let Chunk { bytes, parts, lines } = &mut self.next;
        let mut end = 0;
        while end < self.whole {
            let first_line = self.divider.line;
            let (kind, length) = match self.divider.next(&bytes[end..self.whole], self.has_ended) {
                Start::Part(kind, length) => (kind, length),
                other => return other,
            };
            end += length;
            let is_unended_line = end == self.whole && bytes[end - 1] != b'\n';
            *lines += self.divider.line - first_line + u64::from(is_unended_line);
            match parts.last_mut() {
                Some(last) if last.kind == kind && !matches!(kind, Kind::Labelled(_)) => {
                    last.end = end;
                }
                _ => parts.push(Part { kind, first_line, end }),
            }
        }
        Start::Unknown
    }

    fn read(&mut self) -> Result<(), Stop> {
        let (start, end, is_large) = (self.filled, self.filled + self.chunk_size, self.is_large());
        let bytes = &mut self.next.bytes;
        if is_large {
            // Grown step by step, it would leave its earlier sizes behind in each thread's heap.
            bytes.reserve_exact((2 * MAX_HELD).saturating_sub(bytes.len()));
        }
        bytes.resize(end.max(bytes.len()), 0);
        let count = match self.reader.read(&mut bytes[start..end]) {
            Ok(count) => count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            Err(error) => {
                return Err(Stop::Read(self.divider.line + newlines(&bytes[..self.whole]), error));
            }
        };
        (self.filled, self.has_ended) = (start + count, count == 0);
        match memchr::memrchr(b'\n', &bytes[start..self.filled]) {
            Some(last) => self.whole = start + last + 1,
            // A line that is too long is refused or streamed, whatever the rest of it is.
            None if self.has_ended || self.filled - self.whole > MAX_HELD => {
                self.whole = self.filled;
            }
            None => {}
        }
        Ok(())
    }

    /// Trades buffers with `chunk`, and copies back only what is not ready.
    fn give(&mut self, chunk: &mut Chunk) {
        std::mem::swap(&mut self.next, chunk);
        let end = chunk.parts.last().map_or(0, |part| part.end);
        let (rest, Chunk { bytes, parts, lines }) =
            (&chunk.bytes[end..self.filled], &mut self.next);
        bytes.resize(bytes.len().max(rest.len()), 0);
        bytes[..rest.len()].copy_from_slice(rest);
        parts.clear();
        (*lines, self.whole, self.filled) = (0, self.whole - end, rest.len());
    }

    fn rewrite_rest(
        &mut self,
        rest: Rest,
        rewriter: &mut Rewriter,
        writer: impl Write,
    ) -> Result<(), Stop> {
        // A terminal would wait for a second Ctrl-D.
        let unread = self.reader.by_ref().take(if self.has_ended { 0 } else { u64::MAX });
        let mut reader = Watched::new(self.next.bytes[..self.filled].chain(unread));
        let mut writer = Watched::new(writer);
        rewriter.set_next_line(self.divider.line);
        let (place, done) = match rest {
            Rest::Documents => (Place::Document, rewriter.documents(&mut reader, &mut writer)),
            Rest::Table(shape) => {
                (Place::Row, table::rewrite(rewriter, shape, &mut reader, &mut writer))
            }
        };
        done.map_err(|error| match (reader.error, writer.error) {
            (Some(cause), _) => Stop::Read(self.divider.line + reader.newlines, cause),
            (_, Some(cause)) => Stop::Write(cause),
            _ => Stop::Input(place, error),
        })
    }
}
