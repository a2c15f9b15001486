//! The ways in which text is saved. Everything between input and output is plain UTF-8.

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
    pub fn unit(self, bytes: [u8; 2]) -> u16 {
        match self {
            Self::Little => u16::from_le_bytes(bytes),
            Self::Big => u16::from_be_bytes(bytes),
        }
    }

    pub fn bytes(self, unit: u16) -> [u8; 2] {
        match self {
            Self::Little => unit.to_le_bytes(),
            Self::Big => unit.to_be_bytes(),
        }
    }
}
