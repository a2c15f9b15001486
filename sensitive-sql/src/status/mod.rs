//! The report on a whole table.

mod print;
mod problem;

use std::collections::BTreeMap;

use sensitive_core::KeyId;
use serde::Serialize;

pub(crate) use problem::BadRows;
pub use problem::{BadRow, Problem};

/// What one reading of a whole table found. It prints as a table, and holds no value.
///
/// ```text
/// users: 50000 rows read, 50000 written
/// column     null  plaintext  differing  stale  unreadable  key 5f0c81d2 (first)
/// email_enc     2          2          0      0           0                 49998
/// dob_enc       0          0          0      0           0                 50000
/// email_enc would be a duplicate at id 412, 9077
/// not done
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct Status {
    table: String,
    key: String,
    first_key: KeyId,
    done: bool,
    rows: u64,
    written: u64,
    columns: Vec<Counts>,
    bad_rows: BadRows,
    /// Why the rewrite before this reading left some cells as they were.
    #[serde(skip)]
    refusals: BadRows,
}

#[derive(Clone, Debug, Default, Serialize)]
struct Counts {
    name: String,
    null: u64,
    plaintext: u64,
    differing: u64,
    stale: u64,
    unreadable: u64,
    keys: BTreeMap<KeyId, u64>,
}

/// What a rewrite did.
#[derive(Default)]
pub(crate) struct Writes {
    pub rows: u64,
    pub refusals: BadRows,
}

/// What one batch of rows holds. A column is known by its place.
#[derive(Default)]
pub(crate) struct Tally {
    pub rows: u64,
    pub nulls: BTreeMap<usize, u64>,
    pub keys: BTreeMap<(usize, KeyId), u64>,
    /// Each with the id of its row.
    pub problems: Vec<(usize, String, Problem)>,
}

impl Status {
    pub(crate) fn new<'a>(
        table: &str,
        key: &str,
        columns: impl Iterator<Item = &'a str>,
        first_key: KeyId,
        writes: Writes,
    ) -> Self {
        Self {
            table: table.into(),
            key: key.into(),
            first_key,
            done: true,
            rows: 0,
            written: writes.rows,
            columns: columns
                .map(|name| Counts { name: name.into(), ..Counts::default() })
                .collect(),
            bad_rows: BadRows::default(),
            refusals: writes.refusals,
        }
    }

    pub(crate) fn add(&mut self, tally: Tally) {
        self.rows += tally.rows;
        for (column, count) in tally.nulls {
            self.columns[column].null += count;
        }
        for ((column, key), count) in tally.keys {
            *self.columns[column].keys.entry(key).or_default() += count;
        }
        for (column, id, problem) in tally.problems {
            self.count_problem(column, &id, problem);
        }
    }

    fn count_problem(&mut self, column: usize, id: &str, problem: Problem) {
        let counts = &mut self.columns[column];
        *match problem {
            Problem::Plaintext | Problem::NotCopied => &mut counts.plaintext,
            Problem::Differs => &mut counts.differing,
            Problem::Stale | Problem::WrongIndex => &mut counts.stale,
            _ => &mut counts.unreadable,
        } += 1;
        self.done = false;
        let cause = self.refusals.problem_of(id, &counts.name).unwrap_or(problem);
        self.bad_rows.note(id, &counts.name, cause);
    }

    fn sum(&self, count: impl Fn(&Counts) -> u64) -> u64 {
        self.columns.iter().map(count).sum()
    }

    /// Whether every cell is readable, under the first key, rightly indexed and equal to its old
    /// column.
    #[must_use]
    pub fn is_done(&self) -> bool {
        self.done
    }

    /// The rows that were read.
    #[must_use]
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// The updates of a row that this call made.
    #[must_use]
    pub fn written(&self) -> u64 {
        self.written
    }

    /// The cells that hold a token of this key, whether or not the keyring has it.
    #[must_use]
    pub fn cells_under(&self, key: KeyId) -> u64 {
        self.sum(|counts| counts.keys.get(&key).copied().unwrap_or(0))
    }

    /// The cells that hold plaintext, or whose value is still only in the old column.
    #[must_use]
    pub fn plaintext(&self) -> u64 {
        self.sum(|counts| counts.plaintext)
    }

    /// The cells whose value is not the old column's.
    #[must_use]
    pub fn differing(&self) -> u64 {
        self.sum(|counts| counts.differing)
    }

    /// The cells that are right but for their key or their index.
    #[must_use]
    pub fn stale(&self) -> u64 {
        self.sum(|counts| counts.stale)
    }

    /// The cells that do not open, or whose old value does not fit their type.
    #[must_use]
    pub fn unreadable(&self) -> u64 {
        self.sum(|counts| counts.unreadable)
    }

    /// The first ten rows with each problem in each column.
    #[must_use]
    pub fn bad_rows(&self) -> &[BadRow] {
        self.bad_rows.rows()
    }
}
