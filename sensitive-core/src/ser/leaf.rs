//! The values of serde's data model that hold no others.

use std::io::Cursor;

pub(crate) use sensitive_internals::guesses::private_names::{RAW_JSON, RAW_NUMBER};
use serde::Serializer;
use serde::ser::SerializeStruct;
use serde_json::ser::Formatter;

use super::frozen_floats::FrozenFloats;
use crate::mask::{Buffer, round_float, round_text};

/// An `i128` takes up to 40 characters, and a float fewer.
const LONGEST_NUMBER: usize = 48;

#[derive(Clone, Copy)]
pub(crate) enum Leaf<'a> {
    Bool(bool),
    I8(i8),
    I16(i16),
    I32(i32),
    I64(i64),
    I128(i128),
    U8(u8),
    U16(u16),
    U32(u32),
    U64(u64),
    U128(u128),
    F32(f32),
    F64(f64),
    Char(char),
    Str(&'a str),
    Bytes(&'a [u8]),
    None,
    Unit,
    UnitStruct(&'static str),
    UnitVariant(&'static str, u32, &'static str),
    /// A JSON number as text, with the struct name that carries it.
    Number(&'a str, &'static str),
    /// Any JSON, as text.
    Json(&'a str),
}

impl Leaf<'_> {
    /// Writes the leaf unchanged.
    #[inline]
    pub(crate) fn write<S: Serializer>(self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(v) => out.serialize_bool(v),
            Self::I8(v) => out.serialize_i8(v),
            Self::I16(v) => out.serialize_i16(v),
            Self::I32(v) => out.serialize_i32(v),
            Self::I64(v) => out.serialize_i64(v),
            Self::I128(v) => out.serialize_i128(v),
            Self::U8(v) => out.serialize_u8(v),
            Self::U16(v) => out.serialize_u16(v),
            Self::U32(v) => out.serialize_u32(v),
            Self::U64(v) => out.serialize_u64(v),
            Self::U128(v) => out.serialize_u128(v),
            Self::F32(v) => out.serialize_f32(v),
            Self::F64(v) => out.serialize_f64(v),
            Self::Char(v) => out.serialize_char(v),
            Self::Str(v) => out.serialize_str(v),
            Self::Bytes(v) => out.serialize_bytes(v),
            Self::None => out.serialize_none(),
            Self::Unit => out.serialize_unit(),
            Self::UnitStruct(name) => out.serialize_unit_struct(name),
            Self::UnitVariant(name, index, variant) => {
                out.serialize_unit_variant(name, index, variant)
            }
            Self::Number(text, carrier) => write_raw(text, carrier, out),
            Self::Json(text) => write_raw(text, RAW_JSON, out),
        }
    }

    /// An integer's distance from zero.
    pub(crate) fn integer(self) -> Option<u128> {
        Some(match self {
            Self::I8(v) => v.unsigned_abs().into(),
            Self::I16(v) => v.unsigned_abs().into(),
            Self::I32(v) => v.unsigned_abs().into(),
            Self::I64(v) => v.unsigned_abs().into(),
            Self::I128(v) => v.unsigned_abs(),
            Self::U8(v) => v.into(),
            Self::U16(v) => v.into(),
            Self::U32(v) => v.into(),
            Self::U64(v) => v.into(),
            Self::U128(v) => v,
            Self::Number(text, _) if !text.contains(['.', 'e', 'E']) => {
                text.trim_start_matches('-').parse().unwrap_or(u128::MAX)
            }
            _ => return None,
        })
    }

    /// Whether JSON writes the leaf as `null`.
    pub(crate) fn is_null(self) -> bool {
        matches!(self, Self::None | Self::Unit | Self::UnitStruct(_) | Self::Json("null"))
    }
}

impl<'a> Leaf<'a> {
    /// A float, or a number held as text, rounded. `out` is empty, and holds any new text.
    pub(crate) fn rounded(self, decimals: u8, out: &'a mut Buffer) -> Option<Self> {
        match self {
            Self::F32(number) => Some(Self::F32(round_float(number, decimals))),
            Self::F64(number) => Some(Self::F64(round_float(number, decimals))),
            Self::Number(text, carrier) => {
                round_text(text, decimals, out).map(|()| Self::Number(out.as_str(), carrier))
            }
            _ => None,
        }
    }

    /// Room for [`text`](Self::text) to spell a number in.
    pub(crate) const fn text_space() -> [u8; LONGEST_NUMBER] {
        [0; LONGEST_NUMBER]
    }

    /// The text that a mask works on. Numbers are spelled as in JSON, so that a value masks
    /// alike before and after it is serialized.
    #[inline]
    pub(crate) fn text(self, space: &'a mut [u8; LONGEST_NUMBER]) -> Option<&'a str> {
        let mut out = Cursor::new(space.as_mut_slice());
        let json = &mut FrozenFloats;
        let written = match self {
            Self::Str(text) | Self::Number(text, _) | Self::UnitVariant(_, _, text) => {
                return Some(text);
            }
            Self::Char(v) => return Some(v.encode_utf8(space)),
            Self::Bool(v) => json.write_bool(&mut out, v),
            Self::I8(v) => json.write_i64(&mut out, v.into()),
            Self::I16(v) => json.write_i64(&mut out, v.into()),
            Self::I32(v) => json.write_i64(&mut out, v.into()),
            Self::I64(v) => json.write_i64(&mut out, v),
            Self::I128(v) => json.write_i128(&mut out, v),
            Self::U8(v) => json.write_u64(&mut out, v.into()),
            Self::U16(v) => json.write_u64(&mut out, v.into()),
            Self::U32(v) => json.write_u64(&mut out, v.into()),
            Self::U64(v) => json.write_u64(&mut out, v),
            Self::U128(v) => json.write_u128(&mut out, v),
            Self::F32(v) if v.is_finite() => json.write_f32(&mut out, v),
            Self::F64(v) if v.is_finite() => json.write_f64(&mut out, v),
            _ => return None,
        };
        let length = written.ok().and(usize::try_from(out.position()).ok())?;
        str::from_utf8(&space[..length]).ok()
    }
}

fn write_raw<S: Serializer>(text: &str, carrier: &'static str, out: S) -> Result<S::Ok, S::Error> {
    let mut out = out.serialize_struct(carrier, 1)?;
    out.serialize_field(carrier, text)?;
    out.end()
}

/// The methods of `Serializer` for every leaf but a string, each as a call of `self.leaf`.
macro_rules! serialize_leaves {
    () => {
        $crate::ser::leaf::serialize_leaves! {
            serialize_bool(v: bool) => Leaf::Bool(v);
            serialize_i8(v: i8) => Leaf::I8(v);
            serialize_i16(v: i16) => Leaf::I16(v);
            serialize_i32(v: i32) => Leaf::I32(v);
            serialize_i64(v: i64) => Leaf::I64(v);
            serialize_i128(v: i128) => Leaf::I128(v);
            serialize_u8(v: u8) => Leaf::U8(v);
            serialize_u16(v: u16) => Leaf::U16(v);
            serialize_u32(v: u32) => Leaf::U32(v);
            serialize_u64(v: u64) => Leaf::U64(v);
            serialize_u128(v: u128) => Leaf::U128(v);
            serialize_f32(v: f32) => Leaf::F32(v);
            serialize_f64(v: f64) => Leaf::F64(v);
            serialize_char(v: char) => Leaf::Char(v);
            serialize_bytes(v: &[u8]) => Leaf::Bytes(v);
            serialize_none() => Leaf::None;
            serialize_unit() => Leaf::Unit;
            serialize_unit_struct(name: &'static str) => Leaf::UnitStruct(name);
            serialize_unit_variant(name: &'static str, index: u32, variant: &'static str) => Leaf::UnitVariant(name, index, variant);
        }
    };
    ($($method:ident($($argument:ident: $type:ty),*) => $leaf:expr;)+) => {$(
        #[inline]
        fn $method(self, $($argument: $type),*) -> Result<Self::Ok, Self::Error> {
            self.leaf($leaf)
        }
    )+};
}

pub(super) use serialize_leaves;
