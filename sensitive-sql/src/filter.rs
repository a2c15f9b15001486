//! What limits a table to some of its rows.

use std::fmt;
use std::ops::{Bound, Range, RangeBounds, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

use crate::value::Value;

/// A value or a range of values, for [`Table::filter`](crate::Table::filter).
///
/// Integers, text, and ranges of either convert to it, as do booleans and bytes. Give a UUID as
/// text, or as bytes where SQLite holds it as a blob.
#[derive(Clone)]
pub struct Filter(pub(crate) Vec<(Comparison, Value)>);

#[derive(Clone, Copy)]
pub(crate) enum Comparison {
    Equal,
    Above,
    AtLeast,
    Below,
    AtMost,
}

impl Comparison {
    pub fn sql(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Above => ">",
            Self::AtLeast => ">=",
            Self::Below => "<",
            Self::AtMost => "<=",
        }
    }
}

impl Filter {
    fn equal(value: Value) -> Self {
        Self(vec![(Comparison::Equal, value)])
    }

    fn within<T>(range: &impl RangeBounds<T>, value: fn(&T) -> Value) -> Self {
        let limit = |bound, included, excluded| match bound {
            Bound::Included(limit) => Some((included, value(limit))),
            Bound::Excluded(limit) => Some((excluded, value(limit))),
            Bound::Unbounded => None,
        };
        let start = limit(range.start_bound(), Comparison::AtLeast, Comparison::Above);
        let end = limit(range.end_bound(), Comparison::AtMost, Comparison::Below);
        Self(start.into_iter().chain(end).collect())
    }
}

fn integer<T: Copy + TryInto<i64> + ToString>(number: &T) -> Value {
    (*number).try_into().map_or_else(|_| text(number), Value::Integer)
}

fn text(text: &impl ToString) -> Value {
    Value::Text(text.to_string())
}

macro_rules! values_and_ranges {
    ($value:ident: $($type:ty),*) => {$(
        impl From<$type> for Filter {
            fn from(value: $type) -> Self {
                Self::equal($value(&value))
            }
        }
        values_and_ranges!($value, $type: Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive);
    )*};
    ($value:ident, $type:ty: $($range:ident),*) => {$(
        impl From<$range<$type>> for Filter {
            fn from(range: $range<$type>) -> Self {
                Self::within::<$type>(&range, $value)
            }
        }
    )*};
}

values_and_ranges!(integer: i32, i64, u32, u64);
values_and_ranges!(text: &str, &String, String);

impl From<bool> for Filter {
    fn from(value: bool) -> Self {
        Self::equal(Value::Integer(value.into()))
    }
}

impl From<&[u8]> for Filter {
    fn from(value: &[u8]) -> Self {
        Self::equal(Value::Bytes(value.into()))
    }
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filter").finish_non_exhaustive()
    }
}
