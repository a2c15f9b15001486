//! Cuts an input into chunks that can be rewritten apart. It never waits for more input while it
//! holds a line that is ready.

use std::io::{self, Cursor, Read};

use memchr::{memchr, memchr_iter, memmem, memrchr};

use super::divide::{Divider, Kind, Part, Search, end_of_line};
use crate::failure::Failure;

/// The library's limit for one line.
const MAX_LINE: usize = 16 * 1024 * 1024;

/// A longer document is streamed, and with it the rest of the input.
const MAX_DOCUMENT: usize = 4 * 1024 * 1024;

/// How far back the start of a private key is looked for. A 4096-bit RSA key takes about 3 KiB.
const MAX_LEAD_IN: usize = 64 * 1024;

#[derive(Default)]
pub(super) struct Chunk {
    /// It keeps its length from use to use, so that it is zeroed only once.
    bytes: Vec<u8>,
    parts: Vec<Part>,
    pub(super) lead_in: LeadIn,
}

/// The lines just before a chunk. They tell the rules that it starts inside a private key.
#[derive(Default)]
pub(super) struct LeadIn {
    pub(super) text: Vec<u8>,
    pub(super) first_line: u64,
}

impl Chunk {
    pub(super) fn parts(&self) -> impl Iterator<Item = (&Part, &[u8])> {
        self.parts.iter().scan(0, |start, part| {
            Some((part, &self.bytes[std::mem::replace(start, part.end)..part.end]))
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    /// The chunk has been filled.
    Small,
    /// [`Splitter::take_large`] has the chunk.
    Large,
    /// [`Splitter::into_rest`] has JSON that is too large to hold.
    Documents,
    End,
}

pub(super) struct Splitter {
    reader: Box<dyn Read + Send>,
    divider: Divider,
    chunk_size: usize,
    /// `buffer[..whole]` is whole lines, and `buffer[whole..filled]` the start of another.
    buffer: Vec<u8>,
    whole: usize,
    filled: usize,
    /// The parts of the buffer that are ready.
    parts: Vec<Part>,
    /// The last whole lines that were given out, since the last document.
    recent: Vec<u8>,
    given: u64,
    is_mid_line: bool,
    has_ended: bool,
}

impl Splitter {
    pub(super) fn new(reader: Box<dyn Read + Send>, search: Search, chunk_size: usize) -> Self {
        Self {
            reader,
            divider: Divider::new(search),
            chunk_size,
            buffer: Vec::new(),
            whole: 0,
            filled: 0,
            parts: Vec::new(),
            recent: Vec::new(),
            given: 0,
            is_mid_line: false,
            has_ended: false,
        }
    }

    /// Whether the input has proved long enough to be worth threads.
    pub(super) fn is_long(&self) -> bool {
        self.given >= self.chunk_size as u64
    }

    /// How many lines have been given out, once there are no more chunks.
    pub(super) fn lines(&self) -> u64 {
        self.divider.line - 1 + u64::from(self.is_mid_line && self.filled == 0)
    }

    /// Any answer but [`Next::Small`] is given again until it has been dealt with.
    pub(super) fn next(&mut self, chunk: &mut Chunk) -> Result<Next, Failure> {
        while self.parts.is_empty() {
            let text = &self.buffer[..self.whole];
            let unfinished = self.divider.divide(text, self.has_ended, &mut self.parts);
            match unfinished {
                _ if !self.parts.is_empty() => {}
                _ if self.has_ended => return Ok(Next::End),
                Some(0) if self.filled >= MAX_DOCUMENT => return Ok(Next::Documents),
                // With its first line taken as text, the documents inside it are found one by one.
                Some(_) if self.filled >= MAX_DOCUMENT => {
                    let end = end_of_line(text, 0);
                    self.divider.add_line(&mut self.parts, &text[..end], end);
                }
                None if self.filled > MAX_LINE => {
                    if self.divider.may_be_document(&self.buffer[..self.filled]) {
                        return Ok(Next::Documents);
                    }
                    // The library will refuse it.
                    self.divider.add_line(
                        &mut self.parts,
                        &self.buffer[..self.filled],
                        self.filled,
                    );
                }
                _ => self.read()?,
            }
        }
        if self.is_large() {
            return Ok(Next::Large);
        }
        self.give(chunk);
        Ok(Next::Small)
    }

    pub(super) fn take_large(&mut self) -> Chunk {
        let mut chunk = Chunk::default();
        self.give(&mut chunk);
        chunk
    }

    /// The number of the next line, and the text from there on.
    pub(super) fn into_rest(mut self) -> (u64, Rest) {
        self.buffer.truncate(self.filled);
        let (line, held) = (self.divider.line, Cursor::new(self.buffer));
        (line, Rest { held, reader: self.reader, line, error: None })
    }

    fn is_large(&self) -> bool {
        self.filled > 2 * self.chunk_size
    }

    fn read(&mut self) -> Result<(), Failure> {
        let end = self.filled + self.chunk_size;
        if self.is_large() {
            // Grown step by step, it would leave its earlier sizes behind in each thread's heap.
            self.buffer.reserve_exact((2 * MAX_LINE).saturating_sub(self.buffer.len()));
        }
        if self.buffer.len() < end {
            self.buffer.resize(end, 0);
        }
        let count = match self.reader.read(&mut self.buffer[self.filled..end]) {
            Ok(count) => count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            Err(error) => {
                return Err(failed(
                    &error,
                    self.divider.line + newlines(&self.buffer[..self.whole]),
                ));
            }
        };
        let start = self.filled;
        self.filled += count;
        self.has_ended = count == 0;
        match memrchr(b'\n', &self.buffer[start..self.filled]) {
            Some(last) => self.whole = start + last + 1,
            None if self.has_ended => self.whole = self.filled,
            None => {}
        }
        Ok(())
    }

    /// Trades buffers with the chunk, and copies back only what is not ready.
    fn give(&mut self, chunk: &mut Chunk) {
        std::mem::swap(&mut self.buffer, &mut chunk.bytes);
        chunk.parts = std::mem::take(&mut self.parts);
        let (Some(first), Some((last, last_text))) = (chunk.parts.first(), chunk.parts().last())
        else {
            return;
        };
        let rest = &chunk.bytes[last.end..self.filled];
        self.buffer.resize(self.buffer.len().max(rest.len()), 0);
        self.buffer[..rest.len()].copy_from_slice(rest);
        (self.whole, self.filled) = (self.whole.saturating_sub(last.end), rest.len());
        self.given += last.end as u64;
        self.is_mid_line = !last_text.ends_with(b"\n");

        let text = self.lead_in().to_vec();
        let lead_in = LeadIn { first_line: first.first_line - newlines(&text), text };
        if chunk.parts.len() > 1 || last.kind != Kind::Lines || self.is_mid_line {
            self.recent.clear();
        }
        if last.kind == Kind::Lines && !self.is_mid_line {
            self.remember(last_text);
        }
        chunk.lead_in = lead_in;
    }

    /// The recent lines from the last that begins a key, or else only the last of them.
    fn lead_in(&self) -> &[u8] {
        let begin = memmem::find_iter(&self.recent, b"-----BEGIN").last();
        let before = &self.recent[..begin.unwrap_or(self.recent.len().saturating_sub(1))];
        &self.recent[memrchr(b'\n', before).map_or(0, |end| end + 1)..]
    }

    fn remember(&mut self, lines: &[u8]) {
        self.recent.extend_from_slice(&lines[lines.len().saturating_sub(MAX_LEAD_IN + 1)..]);
        if let Some(excess) = self.recent.len().checked_sub(MAX_LEAD_IN + 1) {
            let cut = memchr(b'\n', &self.recent[excess..]).map_or(0, |end| excess + end + 1);
            self.recent.drain(..cut);
        }
    }
}

/// The rest of an input. It keeps the cause of a failed read, which the library's error leaves out.
pub(super) struct Rest {
    held: Cursor<Vec<u8>>,
    reader: Box<dyn Read + Send>,
    line: u64,
    error: Option<io::Error>,
}

impl Rest {
    pub(super) fn failure(&self) -> Option<Failure> {
        self.error.as_ref().map(|error| failed(error, self.line))
    }
}

impl Read for Rest {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut count = self.held.read(buffer)?;
        if count == 0 && !buffer.is_empty() {
            self.held = Cursor::default();
            count = self.reader.read(buffer).map_err(|error| {
                let kind = error.kind();
                self.error = (kind != io::ErrorKind::Interrupted).then_some(error);
                io::Error::from(kind)
            })?;
        }
        self.line += newlines(&buffer[..count]);
        Ok(count)
    }
}

fn newlines(text: &[u8]) -> u64 {
    memchr_iter(b'\n', text).count() as u64
}

fn failed(error: &io::Error, line: u64) -> Failure {
    Failure::reading(error).at(format_args!("line {line}"))
}
