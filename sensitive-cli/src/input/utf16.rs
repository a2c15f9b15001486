//! UTF-16 as a stream of UTF-8.

use std::io::{self, Cursor, Read};

use super::invalid;
use crate::form::ByteOrder;

const BLOCK: usize = 256 * 1024;

pub(super) struct Utf16Reader<R> {
    reader: R,
    order: ByteOrder,
    /// Starts with `held` bytes of a character whose end has not arrived.
    block: Vec<u8>,
    held: usize,
    decoded: Cursor<String>,
    ascii: AsciiRun,
    /// Reported once the text before it has been read, so that the message has the right line.
    fault: Option<&'static str>,
}

impl<R: Read> Utf16Reader<R> {
    pub(super) fn new(reader: R, order: ByteOrder) -> Self {
        let (decoded, ascii) = Default::default();
        Self { reader, order, block: vec![0; BLOCK], held: 0, decoded, ascii, fault: None }
    }

    /// Gives `false` at the end.
    fn decode_more(&mut self) -> io::Result<bool> {
        let count = self.reader.read(&mut self.block[self.held..])?;
        self.decoded.set_position(0);
        let text = self.decoded.get_mut();
        text.clear();
        if count == 0 {
            // A last line may be cut short in the middle of a character.
            text.extend(
                (std::mem::take(&mut self.held) > 0).then_some(char::REPLACEMENT_CHARACTER),
            );
            return Ok(!text.is_empty());
        }
        let length = self.held + count;
        let mut pairs = self.block[..length].as_chunks().0;
        if let [whole @ .., last] = pairs
            && (0xd800..0xdc00).contains(&self.order.unit(*last))
        {
            pairs = whole;
        }
        for decoded in char::decode_utf16(pairs.iter().map(|&pair| self.order.unit(pair))) {
            match decoded {
                Err(_) => self.fault = Some("the UTF-16 text is damaged"),
                Ok(c) if self.ascii.is_long_with(c) => {
                    self.fault = Some("the input starts as UTF-16 and goes on in another encoding");
                }
                Ok(c) => text.push(c),
            }
            if self.fault.is_some() {
                break;
            }
        }
        let used = pairs.len() * 2;
        self.block.copy_within(used..length, 0);
        self.held = length - used;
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
        self.length >= 12 && self.has_separator
    }
}
