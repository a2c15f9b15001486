//! What is wrong with one cell, and what would be right. No SQL is here.

use sensitive_core::{ColumnType, ErrorKind, IndexState, KeyId};

use crate::status::Problem;
use crate::value::Value;

/// Which problems are to be cured.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Report,
    Rewrite,
    Resync,
}

/// The value of the column that a cell replaces.
pub(crate) enum Old {
    Null,
    Text(String),
    Json(String),
    Bytes(Vec<u8>),
}

#[derive(Default)]
pub(crate) struct Finding {
    pub keys: Vec<KeyId>,
    pub problem: Option<Problem>,
    /// What to write, or why the value cannot be written.
    pub cure: Option<Result<Value, Problem>>,
}

/// A column type with its Rust type erased, so that one table can hold several.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CellType {
    pub examine: fn(Option<&str>, Option<Old>, Goal) -> Finding,
    pub first_key: fn() -> Result<KeyId, sensitive_core::Error>,
    /// The length of the shortest token, or `None` for a JSON column.
    pub least_width: Option<usize>,
}

impl CellType {
    pub fn of<T: ColumnType>() -> Self {
        Self { examine: examine::<T>, first_key: T::first_key_id, least_width: T::cell_width(1) }
    }
}

fn examine<T: ColumnType>(cell: Option<&str>, old: Option<Old>, goal: Goal) -> Finding {
    let cure = |cell: Result<String, _>| cell.map(Value::Text).map_err(|_| Problem::Unwritable);
    let old = old.map(read_old::<T>).transpose();
    let Some(cell) = cell else {
        let (problem, cure) = match old {
            Ok(Some(Some(value))) => {
                (Some(Problem::NotCopied), (goal != Goal::Report).then(|| cure(value.to_cell())))
            }
            Ok(_) => (None, None),
            Err(problem) => (Some(problem), None),
        };
        return Finding { keys: Vec::new(), problem, cure };
    };

    let inspected = T::inspect(cell);
    let keys = inspected.key_ids().to_vec();
    let value = match inspected.value() {
        Ok(value) => value,
        // Never overwritten, since the fault may be in this process's keys.
        Err(error) => {
            let problem = match error.kind() {
                ErrorKind::UnknownKey => Problem::UnknownKey,
                _ if inspected.has_plaintext() => Problem::Plaintext,
                _ => Problem::Unreadable,
            };
            return Finding { keys, problem: Some(problem), cure: None };
        }
    };

    let differs = |old: &Option<T>| !old.as_ref().is_some_and(|old| old.same_value(value));
    let problem = match &old {
        _ if inspected.has_plaintext() => Some(Problem::Plaintext),
        Err(problem) => Some(*problem),
        Ok(Some(old)) if differs(old) => Some(Problem::Differs),
        _ if inspected.index() == IndexState::Stale => Some(Problem::WrongIndex),
        _ => (!inspected.is_current()).then_some(Problem::Stale),
    };
    let cure = match old {
        Ok(Some(old)) if goal == Goal::Resync && differs(&old) => {
            Some(old.map_or(Ok(Value::Null), |old| cure(old.to_cell())))
        }
        _ => (goal != Goal::Report && !inspected.is_current()).then(|| cure(inspected.renewed())),
    };
    Finding { keys, problem, cure }
}

fn read_old<T: ColumnType>(old: Old) -> Result<Option<T>, Problem> {
    let value = match old {
        Old::Null => return Ok(None),
        Old::Text(text) => T::from_plain_text(&text).ok(),
        Old::Json(json) => T::from_plain_json(&json).ok(),
        Old::Bytes(bytes) => read_bytes(bytes),
    };
    value.map(Some).ok_or(Problem::OldValueDoesNotFit)
}

/// A binary column holds bytes, or text, or what MySQL and SQLite have in place of a UUID.
fn read_bytes<T: ColumnType>(bytes: Vec<u8>) -> Option<T> {
    if let Ok(value) = T::from_plain_json(&format!("{bytes:?}")) {
        return Some(value);
    }
    let is_binary = |character: char| character.is_control() && !character.is_whitespace();
    let text = match str::from_utf8(&bytes) {
        Ok(text) if !text.contains(is_binary) => text.into(),
        _ => {
            let mut uuid = format!("{:032x}", u128::from_be_bytes(bytes.try_into().ok()?));
            [8, 13, 18, 23].into_iter().for_each(|dash| uuid.insert(dash, '-'));
            uuid
        }
    };
    T::from_plain_text(&text).ok()
}
