//! Compares two values by what they serialize.

use serde_json::Value;

use super::ColumnType;
use super::json::{read_clear, write_clear};
use crate::ser::fingerprint::Fingerprint;

/// A set of two comes back in the same order this often in a row once in four billion times.
const READINGS: usize = 32;

pub(super) fn same_value<T: ColumnType>(one: &T, other: &T) -> bool {
    let (Ok(one_json), Ok(other_json)) = (write_clear(one), write_clear(other)) else {
        return false;
    };
    if one_json == other_json {
        return true;
    }
    if Fingerprint::of(one) != Fingerprint::of(other) {
        return false;
    }
    // Only an order differs. Serde writes a `HashSet` as a list, but one that keeps no order.
    let tree = |json: &str| serde_json::from_str::<Value>(json).ok();
    let one_tree = tree(&one_json);
    let reread = || tree(&write_clear(&read_clear::<T>(&one_json)?).ok()?);
    (one_tree.is_some() && one_tree == tree(&other_json))
        || (0..READINGS).any(|_| reread().is_some_and(|again| Some(again) != one_tree))
}
