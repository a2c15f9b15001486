//! The crate's one error type.

use std::fmt;

/// Why a [`Table`](crate::Table) could not be read, written or trusted.
///
/// It never holds a value. A database's own messages quote values, so it has no
/// [`source`](std::error::Error::source) and gives the database's error code in their place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The connection or a statement failed. What was written stays right, so run the call again.
    Database,
    /// The `Table` does not fit the database: a name is missing, or a column cannot serve.
    BadTable,
    /// No key is in force, or no index key for an indexed column.
    NoKey,
    /// `check` found cells that the keys in force do not open or did not index.
    WrongKey,
    /// `check` found plaintext.
    Plaintext,
    /// `check` found a column that cannot hold its tokens.
    TooNarrow,
    /// A trigger would change another column of each row that is rewritten.
    Trigger,
}

impl Error {
    /// `message` must hold nothing taken from a cell.
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn bad_table(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::BadTable, message)
    }

    pub(crate) fn in_column(self, column: &str) -> Self {
        Self { message: format!("column `{column}`: {}", self.message), ..self }
    }

    pub(crate) fn in_table(self, table: &str) -> Self {
        Self { message: format!("table `{table}`: {}", self.message), ..self }
    }

    /// For a statement that touches no row, whose failure has no value to quote.
    pub(crate) fn before_any_row(error: sqlx::Error) -> Self {
        match error {
            sqlx::Error::Database(_) | sqlx::Error::Tls(_) => {
                Self::new(ErrorKind::Database, error.to_string())
            }
            _ => Self::without_values(error),
        }
    }

    pub(crate) fn without_values(error: sqlx::Error) -> Self {
        let cause = match error {
            sqlx::Error::Database(error) => format!(
                "the database failed with code {}; its message may quote a value, and is left out",
                error.code().unwrap_or_default()
            ),
            sqlx::Error::Io(error) => format!("the connection failed: {}", error.kind()),
            sqlx::Error::PoolTimedOut => "no connection could be had in time".into(),
            sqlx::Error::PoolClosed => "the pool is closed".into(),
            sqlx::Error::Configuration(_) => "the database's URL is not valid".into(),
            _ => "the database's answer could not be read".into(),
        };
        Self::new(ErrorKind::Database, cause)
    }

    /// The cause.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
