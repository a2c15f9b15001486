//! What goes to and comes from a database.

use std::borrow::Cow;

/// SQLite gives each value its own type. The servers are asked for text.
#[derive(Clone, PartialEq)]
pub(crate) enum Value {
    Null,
    Integer(i64),
    Real(f64),
    Text(String),
    Bytes(Vec<u8>),
}

impl Value {
    pub fn text_or_bytes(bytes: Option<&[u8]>) -> Self {
        bytes.map_or(Self::Null, |bytes| match str::from_utf8(bytes) {
            Ok(text) => Self::Text(text.into()),
            Err(_) => Self::Bytes(bytes.into()),
        })
    }

    /// Bytes are spelled in hex.
    pub fn text(&self) -> Option<Cow<'_, str>> {
        Some(match self {
            Self::Null => return None,
            Self::Integer(number) => number.to_string().into(),
            Self::Real(number) => number.to_string().into(),
            Self::Text(text) => text.into(),
            Self::Bytes(bytes) => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
        })
    }

    pub fn to_text(&self) -> String {
        self.text().unwrap_or_default().into_owned()
    }

    pub fn number(&self) -> Option<u64> {
        self.text()?.parse().ok()
    }

    pub fn is_true(&self) -> bool {
        matches!(self.text().as_deref(), Some("1" | "true"))
    }
}

pub(crate) fn from_hex(hex: &str) -> Option<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let byte = |pair: &[u8]| u8::try_from(digit(pair.first()?)? * 16 + digit(pair.get(1)?)?).ok();
    hex.as_bytes().chunks(2).map(byte).collect()
}
