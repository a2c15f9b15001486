//! Reads a value from the text that a database prints for a column that is not encrypted.
//!
//! The text is spelled as JSON in each way that it could be meant, and the type takes the first
//! that fits it.

mod array;
mod exact;
mod timestamp;

use serde::de::IgnoredAny;
use serde_json::Value;

use self::array::Array;
use self::timestamp::Timestamp;
use super::ColumnType;
use super::errors::named;
use super::json::{read_clear, write_clear};
use crate::context::scope;
use crate::de::ask;
use crate::error::{Error, ErrorKind};

/// Whether the text may hold more than the type keeps. A service reads such a value as it always
/// has, but a job that replaces the text must not.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Loss {
    #[cfg(feature = "encrypt")]
    Allowed,
    Refused,
}

/// One way to spell a scalar's text as JSON, if it applies to that text.
type Spelling = fn(&str) -> Option<String>;

const SPELLINGS: [Spelling; 9] = [
    as_string,
    as_json,
    as_bool,
    as_zero_filled,
    as_bytes,
    |text| as_string(&Timestamp::parse(text)?.rfc_3339()),
    |text| as_string(&Timestamp::parse(text)?.in_utc().rfc_3339()),
    |text| as_string(&Timestamp::parse(text)?.spaced()),
    |text| as_string(&Timestamp::parse(text)?.in_utc().spaced()),
];

/// A value, the JSON that it was read from, and the JSON that it writes.
struct Reading<T> {
    value: T,
    source: String,
    written: Result<String, Error>,
}

impl<T: ColumnType> Reading<T> {
    fn of(source: String) -> Option<Self> {
        let value = read_clear(&source)?;
        Some(Self { written: write_clear(&value), value, source })
    }

    /// A decimal also reads from a JSON number, but through a float, and it writes a string.
    fn keeps_kind(&self) -> bool {
        self.written.as_ref().is_ok_and(|written| exact::same_kind(&self.source, written))
    }

    fn is_exact(&self) -> bool {
        self.written.as_ref().is_ok_and(|written| exact::keeps(&self.source, written))
    }

    fn finish(self, loss: Loss) -> Result<T, Error> {
        if loss == Loss::Refused && !self.is_exact() {
            self.written?;
            let cause = "the plaintext holds more than this type keeps, such as digits or members";
            return Err(refusal::<T>(cause));
        }
        Ok(self.value)
    }
}

pub(super) fn from_text<T: ColumnType>(text: &str, loss: Loss) -> Result<T, Error> {
    refuse_tokens(text).map_err(named::<T>)?;
    let scalar = || SPELLINGS.iter().find_map(|spell| Reading::<T>::of(spell(text)?));
    // Quotes are part of the text, for a type that asks for text.
    let json = as_json(text).filter(|json| !json.starts_with('"') || !asks_for_text::<T>());
    let reading = match json.and_then(Reading::<T>::of).filter(Reading::keeps_kind) {
        Some(json) if json.is_exact() || as_string(text).and_then(Reading::<T>::of).is_none() => {
            json
        }
        Some(_) => return Err(ambiguous::<T>()),
        None => match (scalar(), Array::parse(text).and_then(|array| from_array(&array))) {
            (Some(_), Some(_)) => return Err(ambiguous::<T>()),
            (scalar, array) => scalar.or(array).ok_or_else(misfit::<T>)?,
        },
    };
    // The elements of an array are strings only now.
    refuse_tokens(&reading.source).map_err(named::<T>)?;
    reading.finish(loss)
}

pub(super) fn from_json<T: ColumnType>(json: &str) -> Result<T, Error> {
    refuse_tokens(json).map_err(named::<T>)?;
    // A decimal reads a number's digits exactly only from a string.
    let from_digits = || {
        let digits =
            as_json(json).filter(|json| exact::is_decimal(json) && !asks_for_text::<T>())?;
        Reading::of(as_string(&digits)?)
    };
    let reading = match as_json(json).and_then(Reading::<T>::of) {
        Some(reading) if reading.keeps_kind() => reading,
        other => from_digits().or(other).ok_or_else(misfit::<T>)?,
    };
    reading.finish(Loss::Refused)
}

/// Every element is spelled in the same way. As for a scalar, JSON comes first where it is meant.
fn from_array<T: ColumnType>(array: &Array) -> Option<Reading<T>> {
    let unquoted_json = array.to_json(|text| as_json(text).filter(|json| !json.starts_with('"')));
    (unquoted_json.and_then(Reading::of).filter(Reading::keeps_kind))
        .or_else(|| SPELLINGS.iter().find_map(|&spell| Reading::of(array.to_json(spell)?)))
}

fn asks_for_text<T: ColumnType>() -> bool {
    let _restore = scope::enter_clear();
    ask::wish_of::<T>().is_some_and(|wish| wish.call.wants_text())
}

#[expect(clippy::unnecessary_wraps, reason = "it is a `Spelling`")]
fn as_string(text: &str) -> Option<String> {
    Some(Value::from(text).to_string())
}

fn as_json(text: &str) -> Option<String> {
    serde_json::from_str::<IgnoredAny>(text).ok().map(|_| text.trim().to_owned())
}

fn as_bool(text: &str) -> Option<String> {
    match text {
        "t" | "1" | "TRUE" => Some("true".into()),
        "f" | "0" | "FALSE" => Some("false".into()),
        _ => None,
    }
}

/// MariaDB's `zerofill`.
fn as_zero_filled(text: &str) -> Option<String> {
    let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse::<u128>().ok().filter(|_| is_digits).map(|number| number.to_string())
}

/// PostgreSQL's `bytea`.
fn as_bytes(text: &str) -> Option<String> {
    let byte = |pair: &[u8]| {
        let digit = |place: usize| char::from(*pair.get(place)?).to_digit(16);
        Some(digit(0)? * 16 + digit(1)?)
    };
    let bytes: Option<Value> = text.strip_prefix("\\x")?.as_bytes().chunks(2).map(byte).collect();
    Some(bytes?.to_string())
}

/// Whether one of the strings of a JSON text is a token.
#[cfg(feature = "encrypt")]
pub(super) fn holds_token(json: &str) -> bool {
    json.split('"').any(crate::crypto::cell::has_sealed_shape)
}

/// Read in the clear, a token would be taken for the value and encrypted again.
#[cfg_attr(not(feature = "encrypt"), expect(unused_variables, clippy::unnecessary_wraps))]
fn refuse_tokens(json: &str) -> Result<(), Error> {
    #[cfg(feature = "encrypt")]
    if holds_token(json) {
        let cause = "the plaintext holds a token, which would be encrypted twice";
        return Err(Error::new(ErrorKind::WrongView, cause));
    }
    Ok(())
}

fn misfit<T>() -> Error {
    refusal::<T>("the plaintext does not fit this type")
}

fn ambiguous<T>() -> Error {
    refusal::<T>("the plaintext fits this type both as text and as JSON or an array")
}

fn refusal<T>(cause: &'static str) -> Error {
    named::<T>(Error::new(ErrorKind::WrongType, cause))
}
