//! UTF-16 as a stream of UTF-8.

use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult};

use super::invalid;
use crate::form::ByteOrder;

const BLOCK: usize = 256 * 1024;

/// So many characters in a row that each read as two of ASCII are no real text.
const LONG_RUN: u32 = 12;

pub(super) struct Utf16Reader<R> {
    reader: R,
    /// `None` after the end.
    decoder: Option<Decoder>,
    block: Vec<u8>,
    decoded: Cursor<String>,
    ascii: AsciiRun,
    /// Reported once the text before it has been read, so that the message has the right line.
    fault: Option<&'static str>,
}

impl<R: Read> Utf16Reader<R> {
    pub(super) fn new(reader: R, order: ByteOrder) -> Self {
        let (decoded, ascii) = Default::default();
        let decoder = Some(order.encoding().new_decoder_without_bom_handling());
        Self { reader, decoder, block: vec![0; BLOCK], decoded, ascii, fault: None }
    }

    /// Gives `false` at the end.
    fn decode_more(&mut self) -> io::Result<bool> {
        let Some(decoder) = &mut self.decoder else { return Ok(false) };
        let count = self.reader.read(&mut self.block)?;
        let mut text = String::with_capacity(decoder.max_utf8_buffer_length(count).unwrap_or(0));
        if count == 0 {
            // A last line may be cut short in the middle of a character, which is then replaced.
            _ = decoder.decode_to_string(&[], &mut text, true);
            self.decoder = None;
        } else {
            let (result, _) = decoder.decode_to_string_without_replacement(
                &self.block[..count],
                &mut text,
                false,
            );
            self.fault =
                (result != DecoderResult::InputEmpty).then_some("the UTF-16 text is damaged");
        }
        if let Some(end) = text.find(|c| self.ascii.is_long_with(c)) {
            self.fault = Some("the input starts as UTF-16 and goes on in another encoding");
            text.truncate(end);
        }
        self.decoded = Cursor::new(text);
        Ok(true)
    }
}

impl<R: Read> Read for Utf16Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(fault) = self.fault {
                return Err(invalid(fault));
            }
            if !self.decode_more()? {
                return Ok(0);
            }
        }
    }
}

/// Notices UTF-8 that was appended to UTF-16. It decodes as Chinese characters, which no rule
/// matches and which anyone can turn back. Real Chinese seldom has two ASCII bytes in a character.
#[derive(Default)]
struct AsciiRun {
    length: u32,
    has_separator: bool,
}

impl AsciiRun {
    fn is_long_with(&mut self, c: char) -> bool {
        let is_text = |byte: u8| matches!(byte, b' '..=b'~' | b'\t' | b'\r' | b'\n');
        match u32::from(c).to_be_bytes() {
            // Japanese kana nearly always look like ASCII.
            [0, 0, 0x30, _] => {}
            [0, 0, high, low] if is_text(high) && is_text(low) => {
                self.length = self.length.saturating_add(1);
                self.has_separator |= [high, low].iter().any(|byte| b" \"=:".contains(byte));
            }
            _ => *self = Self::default(),
        }
        self.length >= LONG_RUN && self.has_separator
    }
}
