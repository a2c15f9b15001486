//! Why a stream was not finished, in more detail than an [`Error`] keeps.

use std::io::{self, Read, Write};

use super::newlines;
use crate::error::Error;
use crate::logs::json::failed;

/// Why a stream was not finished.
#[derive(Debug)]
pub enum Stop {
    /// The reader failed on this line.
    Read(u64, io::Error),
    /// The writer failed.
    Write(io::Error),
    /// The input was refused, or a rule failed on it.
    Input(Place, Error),
}

/// What was being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The input as a whole, which no option would make readable.
    File,
    /// A line of a log.
    Line,
    /// JSON that spans lines.
    Document,
    /// A row of a table.
    Row,
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Read(line, error) => failed("reading", &error).because(&format!("line {line}")),
            Stop::Write(error) => failed("writing", &error),
            Stop::Input(_, error) => error,
        }
    }
}

/// A reader or writer that keeps its own error, of which an [`Error`] holds only the kind.
pub(super) struct Watched<T> {
    inner: T,
    pub(super) newlines: u64,
    pub(super) error: Option<io::Error>,
}

impl<T> Watched<T> {
    pub(super) fn new(inner: T) -> Self {
        Self { inner, newlines: 0, error: None }
    }

    fn keep(&mut self, error: io::Error) -> io::Error {
        let kind = error.kind();
        self.error = (kind != io::ErrorKind::Interrupted).then_some(error);
        kind.into()
    }
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer).map_err(|error| self.keep(error))?;
        self.newlines += newlines(&buffer[..count]);
        Ok(count)
    }
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner.write(bytes).map_err(|error| self.keep(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush().map_err(|error| self.keep(error))
    }
}
