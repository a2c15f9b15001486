//! UTF-8 back into the form that a file had.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::form::{BYTE_ORDER_MARK, ByteOrder, Form};

type Writer = Box<dyn Write + Send>;

/// How many units of UTF-16 are written at a time.
const BLOCK: usize = 64 * 1024;

pub(super) struct Encoder {
    bytes: Bytes,
    utf16: Option<ByteOrder>,
    owes_mark: bool,
}

enum Bytes {
    Plain(Writer),
    Gzip(Box<GzEncoder<Writer>>),
}

impl Encoder {
    pub(super) fn new(writer: Writer, form: Form) -> Self {
        let bytes = match form.is_gzip {
            true => Bytes::Gzip(Box::new(GzEncoder::new(writer, Compression::default()))),
            false => Bytes::Plain(writer),
        };
        Self { bytes, utf16: form.utf16, owes_mark: form.has_mark }
    }

    /// `text` holds whole characters.
    pub(super) fn send(&mut self, text: &[u8]) -> io::Result<()> {
        if std::mem::take(&mut self.owes_mark) {
            self.send(BYTE_ORDER_MARK.as_bytes())?;
        }
        let Some(order) = self.utf16 else { return self.bytes.send(text) };
        let mut units = str::from_utf8(text).map_err(io::Error::other)?.encode_utf16().peekable();
        while units.peek().is_some() {
            let block = units.by_ref().take(BLOCK).flat_map(|unit| order.bytes(unit));
            self.bytes.send(&block.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.send(&[])?;
        match self.bytes {
            Bytes::Plain(_) => Ok(()),
            Bytes::Gzip(encoder) => encoder.finish()?.flush(),
        }
    }
}

impl Bytes {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Plain(writer) => writer.write_all(bytes).and_then(|()| writer.flush()),
            Self::Gzip(encoder) => encoder.write_all(bytes),
        }
    }
}
