//! The part of a stream of JSON text that is in memory.

use std::io::{self, Read};

use crate::error::{Error, ErrorKind};
use crate::logs::json::cursor::Cursor;
use crate::logs::json::{MAX_HELD, failed};
use crate::rules::encoding::{Origin, check_start, not_utf8};

/// What is read at a time. An array or object that is longer is taken apart.
pub(crate) const STRIDE: usize = 64 * 1024;

pub(crate) struct Window<R> {
    reader: R,
    pub(crate) text: String,
    /// The text before this offset has been dealt with.
    pub(crate) at: usize,
    origin: Origin,
    /// The start of a character whose end has not arrived.
    unfinished: Vec<u8>,
    has_ended: bool,
    has_started: bool,
}

impl<R: Read> Window<R> {
    pub(crate) fn new(reader: R, origin: Origin) -> Self {
        Self {
            reader,
            text: String::new(),
            at: 0,
            origin,
            unfinished: Vec::new(),
            has_ended: false,
            has_started: false,
        }
    }

    pub(crate) fn ahead(&self) -> &str {
        &self.text[self.at..]
    }

    pub(crate) fn location(&self) -> Origin {
        self.origin.after(&self.text.as_bytes()[..self.at])
    }

    pub(crate) fn cursor(&self, depth: usize) -> Cursor<'_> {
        let mut cursor = Cursor::new(&self.text, Some(self.origin));
        (cursor.at, cursor.depth) = (self.at, depth);
        cursor
    }

    /// Reads until `length` bytes lie ahead, or the input ends.
    pub(crate) fn fill(&mut self, length: usize) -> Result<(), Error> {
        if self.ahead().len() >= length || self.has_ended {
            return Ok(());
        }
        // Moving the text is paid for by what is dropped, or by what is about to be read.
        if self.at >= self.ahead().len() / 2 {
            self.origin = self.location();
            self.text.drain(..std::mem::take(&mut self.at));
        }
        self.text.reserve_exact(length - self.ahead().len() + STRIDE + 4);
        while self.ahead().len() < length && !self.has_ended {
            self.read().map_err(|error| failed("reading", &error))?;
            self.decode()?;
        }
        Ok(())
    }

    fn read(&mut self) -> io::Result<()> {
        let count = self.reader.by_ref().take(STRIDE as u64).read_to_end(&mut self.unfinished)?;
        self.has_ended = count < STRIDE;
        Ok(())
    }

    fn decode(&mut self) -> Result<(), Error> {
        let bytes = &self.unfinished[..];
        if !std::mem::replace(&mut self.has_started, true) {
            check_start(bytes)?;
        }
        let text = simdutf8::compat::from_utf8(bytes).or_else(|error| match error.error_len() {
            None if !self.has_ended => simdutf8::compat::from_utf8(&bytes[..error.valid_up_to()]),
            _ => Err(error),
        });
        let text = text.map_err(|_| not_utf8(bytes, self.origin.after(self.text.as_bytes())))?;
        self.text.push_str(text);
        self.unfinished.drain(..text.len());
        Ok(())
    }

    /// Where `pass` ends, if that is within the text ahead or the next `length` bytes.
    pub(crate) fn try_end(
        &mut self,
        depth: usize,
        length: usize,
        pass: impl Fn(&mut Cursor<'_>) -> Result<(), Error>,
    ) -> Result<Option<usize>, Error> {
        self.fill(length)?;
        let mut cursor = self.cursor(depth);
        let passed = pass(&mut cursor);
        if cursor.is_near_end() && !self.has_ended {
            return Ok(None);
        }
        passed.map(|()| Some(cursor.at))
    }

    /// Where `pass` ends, reading as much as that takes.
    pub(crate) fn end(
        &mut self,
        depth: usize,
        pass: impl Fn(&mut Cursor<'_>) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        let mut length = 1;
        loop {
            if let Some(end) = self.try_end(depth, length, &pass)? {
                return Ok(end);
            }
            if self.ahead().len() >= MAX_HELD {
                let cause = format!("the value at {} is over the limit of 16 MiB", self.location());
                return Err(Error::new(ErrorKind::TooLarge, cause));
            }
            length = (self.ahead().len() * 2).clamp(STRIDE, MAX_HELD);
        }
    }
}
