//! Tells compression and encoding from the first bytes, never from a file's name.

use std::io::{self, BufReader, Cursor, Read};
use std::ops::Range;

use flate2::bufread::MultiGzDecoder;

use super::invalid;
use super::utf16::Utf16Reader;
use crate::form::{BYTE_ORDER_MARK, ByteOrder, Form};

type Reader = Box<dyn Read + Send>;

const GZIP_BUFFER: usize = 64 * 1024;

/// The most that is read to tell the form. It holds the header of a tar archive.
const MAX_START: usize = 512;

const TAR_SIGNATURE: Range<usize> = 257..263;

/// The longest byte-order mark.
const MIN_START: usize = 4;

pub struct Unpacked {
    pub bytes: Reader,
    is_gzip: bool,
}

impl Unpacked {
    pub(super) fn new(mut reader: Reader) -> io::Result<Self> {
        let start = start_of(&mut reader)?;
        let is_gzip = start.starts_with(&[0x1f, 0x8b]);
        let mut bytes: Reader = Box::new(Cursor::new(start).chain(reader));
        if is_gzip {
            let packed = BufReader::with_capacity(GZIP_BUFFER, bytes);
            bytes = Box::new(Gunzip(MultiGzDecoder::new(packed)));
        }
        Ok(Self { bytes, is_gzip })
    }
}

pub struct Decoded {
    /// UTF-8 with no byte-order mark. Stray bytes pass through, for the rules to deal with.
    pub text: Reader,
    pub form: Form,
}

impl Decoded {
    pub(super) fn new(Unpacked { bytes: mut reader, is_gzip }: Unpacked) -> io::Result<Self> {
        let mut start = start_of(&mut reader)?;
        let (utf16, mark_length) = match start[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [1..=0x7f, 0, 0, 0, ..] => {
                return Err(invalid("the input is UTF-32; save it as UTF-8"));
            }
            [0xff, 0xfe, ..] => (Some(ByteOrder::Little), 2),
            [0xfe, 0xff, ..] => (Some(ByteOrder::Big), 2),
            // Masking would shift its members, and so destroy it.
            _ if matches!(start.get(TAR_SIGNATURE), Some(b"ustar\0" | b"ustar ")) => {
                return Err(invalid("the input is a tar archive; unpack it first"));
            }
            // Logs and JSON start with ASCII, so zero bytes give away UTF-16 that has no mark.
            [1..=0x7f, 0, _, 0, ..] => (Some(ByteOrder::Little), 0),
            [0, 1..=0x7f, 0, _, ..] => (Some(ByteOrder::Big), 0),
            _ if start.starts_with(BYTE_ORDER_MARK.as_bytes()) => (None, BYTE_ORDER_MARK.len()),
            _ => (None, 0),
        };
        let rest = Cursor::new(start.split_off(mark_length)).chain(reader);
        let text: Reader = match utf16 {
            Some(order) => Box::new(Utf16Reader::new(rest, order)),
            None => Box::new(rest),
        };
        Ok(Self { text, form: Form { is_gzip, utf16, has_mark: mark_length > 0 } })
    }
}

/// Enough to tell the form by, but it never waits for a second line.
fn start_of(reader: &mut Reader) -> io::Result<Vec<u8>> {
    let (mut start, mut length) = (vec![0; MAX_START], 0);
    while length < MIN_START && !start[..length].contains(&b'\n') {
        match reader.read(&mut start[length..]) {
            // A terminal would wait for a second Ctrl-D.
            Ok(0) => {
                *reader = Box::new(io::empty());
                break;
            }
            Ok(count) => length += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    start.truncate(length);
    Ok(start)
}

/// Names gzip in its errors.
struct Gunzip<R>(MultiGzDecoder<R>);

impl<R: io::BufRead> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => invalid("the gzip data is cut short"),
            io::ErrorKind::InvalidInput => invalid("the gzip data is damaged"),
            _ => error,
        })
    }
}
