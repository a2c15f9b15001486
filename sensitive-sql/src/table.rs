//! The builder and its four calls.

use std::sync::Arc;
use std::time::Duration;

use sensitive_core::ColumnType;

use crate::cell::{CellType, Goal};
use crate::db::Database;
use crate::error::Error;
use crate::filter::Filter;
use crate::job::Job;
use crate::request::{ColumnRequest, Progress, Request};
use crate::status::Status;

const DEFAULT_BATCH_SIZE: usize = 1000;

/// A table's encrypted columns, to check, fill, rotate and prove while a service uses them.
///
/// Each call takes a sqlx pool or a URL, runs on Tokio, and uses the keys in force, so it can run
/// in a [`KeyScope`](sensitive_core::KeyScope). The [crate's page](crate) has a whole example.
#[derive(Clone, Debug)]
#[must_use = "a table does nothing until one of its calls is awaited"]
pub struct Table(Request);

impl Table {
    /// Names a table and its key: a column of integers, UUIDs or text that tells the rows apart.
    ///
    /// The table's name may have a schema, as in `app.users`, and any name may be in quotes. No
    /// name is ever run as SQL. Reports list rows by their key, so choose one that is no secret.
    pub fn new(table: impl Into<String>, key: impl Into<String>) -> Self {
        Self(Request {
            table: table.into(),
            key: key.into(),
            columns: Vec::new(),
            stray_from: false,
            filters: Vec::new(),
            batch_size: DEFAULT_BATCH_SIZE,
            pause: Duration::ZERO,
            progress: None,
            allow_triggers: false,
        })
    }

    /// Names a token or JSON column, and its type. Leave out the `Option` of a nullable one.
    pub fn column<T: ColumnType>(mut self, name: impl Into<String>) -> Self {
        let column = ColumnRequest { name: name.into(), cells: CellType::of::<T>(), from: None };
        self.0.columns.push(column);
        self
    }

    /// Names the plaintext column that the last [`column`](Self::column) replaces.
    ///
    /// [`rewrite`](Self::rewrite) fills NULL cells from it and reports cells that differ, and
    /// [`check`](Self::check) ignores it. Remove it when the service stops writing that column.
    pub fn from(mut self, old: impl Into<String>) -> Self {
        match self.0.columns.last_mut() {
            Some(ColumnRequest { from: from @ None, .. }) => *from = Some(old.into()),
            _ => self.0.stray_from = true,
        }
        self
    }

    /// Keeps to the rows in which a column has a value, or is in a range. A row must pass every
    /// filter.
    ///
    /// ```
    /// # use sensitive_sql::Table;
    /// let first_half = Table::new("users", "id").filter("tenant", "acme").filter("id", ..500_000);
    /// ```
    pub fn filter(mut self, column: impl Into<String>, values: impl Into<Filter>) -> Self {
        self.0.filters.push((column.into(), values.into()));
        self
    }

    /// Sets how many rows are read and written at a time. The default is 1,000.
    pub fn batch_size(mut self, rows: usize) -> Self {
        self.0.batch_size = rows;
        self
    }

    /// Waits between batches, to leave room for the service and its replicas.
    pub fn pause(mut self, pause: Duration) -> Self {
        self.0.pause = pause;
        self
    }

    /// Calls `report(done, total)` after each batch, for a progress bar.
    ///
    /// Both count rows to be read. A rewrite reads each row again for its [`Status`], so its total
    /// is twice the number of rows.
    ///
    /// ```
    /// # use sensitive_sql::Table;
    /// let users = Table::new("users", "id").progress(|done, total| eprintln!("{done}/{total}"));
    /// ```
    pub fn progress(mut self, report: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        self.0.progress = Some(Progress(Arc::new(report)));
        self
    }

    /// Lets triggers change other columns, such as `updated_at`, in the rows that are rewritten.
    /// Without it, that is an error before the batch is written.
    pub fn allow_triggers(mut self) -> Self {
        self.0.allow_triggers = true;
        self
    }

    /// Tests the keys and columns against the first and last 100 rows. Call it at start-up.
    ///
    /// # Errors
    /// A key or the index key is missing or wrong, one of those rows holds plaintext, or a column
    /// is missing or too narrow for its tokens.
    pub async fn check(&self, db: impl Into<Database>) -> Result<(), Error> {
        let checked = async { Job::for_check(&self.0, db.into()).await?.check().await };
        checked.await.map_err(|error| error.in_table(&self.0.table))
    }

    /// Reads every row, and writes nothing.
    ///
    /// # Errors
    /// The database fails, a key is missing or a name is wrong. A bad cell is not an error, so ask
    /// [`Status::is_done`].
    pub async fn status(&self, db: impl Into<Database>) -> Result<Status, Error> {
        self.run(db.into(), Goal::Report).await
    }

    /// Fills NULL cells from their old column, encrypts what `accept_plaintext` reads, and moves
    /// cells to the first key and index key. It then reads the table afresh for a [`Status`].
    ///
    /// It updates a row only if the row still holds what was read, and keeps no state, so it can
    /// be stopped at any moment and run again. It goes past a row that it cannot write.
    ///
    /// # Errors
    /// As for [`status`](Self::status), or a trigger [would change](Self::allow_triggers) another
    /// column.
    pub async fn rewrite(&self, db: impl Into<Database>) -> Result<Status, Error> {
        self.run(db.into(), Goal::Rewrite).await
    }

    /// Is [`rewrite`](Self::rewrite), and also makes each cell that differs follow its old column,
    /// even to NULL. Call it only while every instance still writes the old column.
    ///
    /// # Errors
    /// As for `rewrite`.
    pub async fn resync(&self, db: impl Into<Database>) -> Result<Status, Error> {
        self.run(db.into(), Goal::Resync).await
    }

    async fn run(&self, db: Database, goal: Goal) -> Result<Status, Error> {
        let status = async { Job::new(&self.0, db).await?.run(goal).await };
        status.await.map_err(|error| error.in_table(&self.0.table))
    }
}
