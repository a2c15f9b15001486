//! The ways in which text is saved. Everything between input and output is plain UTF-8.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

#[derive(Clone, Copy, Default)]
pub struct Form {
    pub is_gzip: bool,
    /// `None` is UTF-8.
    pub utf16: Option<ByteOrder>,
    pub has_mark: bool,
}

#[derive(Clone, Copy)]
pub enum ByteOrder {
    Little,
    Big,
}

pub const BYTE_ORDER_MARK: &str = "\u{feff}";

impl ByteOrder {
    pub fn encoding(self) -> &'static Encoding {
        match self {
            Self::Little => UTF_16LE,
            Self::Big => UTF_16BE,
        }
    }

    pub fn bytes(self, unit: u16) -> [u8; 2] {
        match self {
            Self::Little => unit.to_le_bytes(),
            Self::Big => unit.to_be_bytes(),
        }
    }
}
