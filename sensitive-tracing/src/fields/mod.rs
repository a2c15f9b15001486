//! A copy of the fields of an event or span, which can be changed and then handed on.
//!
//! Each value is printed once, here, so a formatter never runs a user's `Debug`.

mod capture;
mod print;
mod replay;
mod verbatim;

use std::ops::Range;

use tracing_core::Field;

pub(crate) use self::verbatim::{STAND_IN, Shown, with_json};

/// Room beyond this is given back, so that one huge value does not stay with its thread.
pub(crate) const KEPT_CAPACITY: usize = 64 * 1024;

#[derive(Clone, Default)]
pub(crate) struct Fields {
    pub(crate) entries: Vec<(Field, Value)>,
    pub(crate) texts: Texts,
}

#[derive(Clone)]
// With its tag in a word of its own, it is written with no copy at an odd offset, which stalls.
#[repr(u64)]
pub(crate) enum Value {
    Scalar(Scalar),
    Text(TextKind, Text),
    Bytes(Vec<u8>),
    /// The `Display` of an error, then of each of its sources.
    Error(Vec<Text>),
    Omitted,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Scalar {
    Bool(bool),
    I64(i64),
    U64(u64),
    I128(i128),
    U128(u128),
    F64(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextKind {
    Str,
    /// What a `Debug` or `Display` wrote.
    Printed,
    /// What `masked(&v)` wrote.
    Json,
}

/// A place in [`Texts`].
pub(crate) type Text = Range<usize>;

/// All the texts of one set of fields, end to end.
#[derive(Clone, Default)]
pub(crate) struct Texts(String);

impl Texts {
    #[inline]
    pub(crate) fn get(&self, text: &Text) -> &str {
        &self.0[text.clone()]
    }

    #[inline]
    pub(crate) fn add(&mut self, text: &str) -> Text {
        let start = self.0.len();
        self.0.push_str(text);
        start..self.0.len()
    }
}

impl Fields {
    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.texts.0.clear();
        self.texts.0.shrink_to(KEPT_CAPACITY);
    }

    /// Whether two copies of the same fields still have the same value at `index`.
    pub(crate) fn agrees_with(&self, other: &Self, index: usize) -> bool {
        let same = |ours, theirs| self.texts.get(ours) == other.texts.get(theirs);
        match (&self.entries[index].1, &other.entries[index].1) {
            (Value::Scalar(ours), Value::Scalar(theirs)) => ours.text() == theirs.text(),
            (Value::Text(_, ours), Value::Text(_, theirs)) => same(ours, theirs),
            (Value::Bytes(ours), Value::Bytes(theirs)) => ours == theirs,
            (Value::Error(ours), Value::Error(theirs)) => {
                ours.iter().zip(theirs).all(|(ours, theirs)| same(ours, theirs))
            }
            (Value::Omitted, Value::Omitted) => true,
            _ => false,
        }
    }
}

impl Scalar {
    pub(crate) fn text(self) -> String {
        match self {
            Self::Bool(value) => value.to_string(),
            Self::I64(value) => value.to_string(),
            Self::U64(value) => value.to_string(),
            Self::I128(value) => value.to_string(),
            Self::U128(value) => value.to_string(),
            Self::F64(value) => format!("{value:?}"),
        }
    }
}
