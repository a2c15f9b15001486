//! What can be wrong with a cell, and the first few rows with each fault.

use std::fmt;

use serde::Serialize;

/// How many rows are listed for each problem of each column.
const LISTED_ROWS: usize = 10;

/// What is wrong with a cell, or why it could not be put right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Problem {
    /// Writing it would break a unique constraint.
    Duplicate,
    /// The column is too narrow for it, or its character set too small.
    TooNarrow,
    /// A constraint or a trigger refused it.
    Refused,
    /// Its value would not come back the same from a cell.
    Unwritable,
    /// It is under a key that is not in the keyring.
    UnknownKey,
    /// It is damaged, or of another label, binding or type.
    Unreadable,
    /// The old column's value cannot be read exactly as the column's type.
    OldValueDoesNotFit,
    /// It holds plaintext, which a rewrite encrypts only if the type has `accept_plaintext`.
    Plaintext,
    /// It is NULL, and the old column is not.
    NotCopied,
    /// Its value is not the old column's.
    Differs,
    /// Its index was made with another index key, or with other options.
    WrongIndex,
    /// It is under an old key or an old index key, or lacks its index.
    Stale,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Duplicate => "would be a duplicate",
            Self::TooNarrow => "would not fit in the column",
            Self::Refused => "was refused by a constraint or a trigger",
            Self::Unwritable => "would not come back the same",
            Self::UnknownKey => "is under a key that is not in the keyring",
            Self::Unreadable => "is damaged, or of another label, binding or type",
            Self::OldValueDoesNotFit => "has an old value that does not fit its type exactly",
            Self::Plaintext => "holds plaintext",
            Self::NotCopied => "is not yet copied from the old column",
            Self::Differs => "differs from the old column",
            Self::WrongIndex => "was indexed with another index key or other options",
            Self::Stale => "is not under the first key and index key",
        })
    }
}

/// A row that needs attention, by its key.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct BadRow {
    id: String,
    column: String,
    problem: Problem,
}

impl BadRow {
    /// The row's key as text, or in hex if it is binary.
    #[must_use]
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The column of the bad cell.
    #[must_use]
    pub fn column(&self) -> &str {
        &self.column
    }

    /// What is wrong with it.
    #[must_use]
    pub fn problem(&self) -> Problem {
        self.problem
    }
}

/// The first few rows for each problem and column, with the most telling problems first.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct BadRows(Vec<BadRow>);

impl BadRows {
    pub fn note(&mut self, id: &str, column: &str, problem: Problem) {
        let end = self.0.partition_point(|row| (row.problem, &*row.column) <= (problem, column));
        let alike = |row: &&BadRow| row.problem == problem && row.column == column;
        let mut listed = self.0[..end].iter().rev().take_while(alike);
        if listed.clone().count() < LISTED_ROWS && listed.all(|row| row.id != id) {
            self.0.insert(end, BadRow { id: id.into(), column: column.into(), problem });
        }
    }

    pub fn problem_of(&self, id: &str, column: &str) -> Option<Problem> {
        self.0.iter().find(|row| row.id == id && row.column == column).map(BadRow::problem)
    }

    pub fn rows(&self) -> &[BadRow] {
        &self.0
    }
}
