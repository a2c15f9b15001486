//! One call on a table: reading it in batches, in the order of its key.

mod check;
mod rewrite;
mod survey;
mod triggers;

use std::sync::Arc;

use sensitive_core::KeyId;

use crate::cell::Goal;
use crate::db::{Database, Driver, Statement};
use crate::error::{Error, ErrorKind};
use crate::filter::Comparison;
use crate::name::TableName;
use crate::plan::{Catalog, Column, Kind, Plan};
use crate::request::Request;
use crate::status::{Status, Writes};
use crate::value::Value;

pub(crate) struct Job {
    request: Request,
    db: Arc<dyn Driver>,
    plan: Arc<Plan>,
    first_key: KeyId,
    /// Rows read, and rows to read, for the caller's progress.
    done: u64,
    total: u64,
}

/// Which rows are read together.
enum Rows {
    First,
    After(Value),
    Last,
    /// All from one key to another, however many.
    Between(Value, Value),
}

struct Batch {
    rows: usize,
    /// There is none after a batch that is not full.
    next: Option<Rows>,
}

impl Job {
    pub async fn new(request: &Request, db: Database) -> Result<Self, Error> {
        let first_key = validate(request)?;
        let (db, name) = (db.open()?, TableName::parse(&request.table));
        let catalog = describe(&*db, &name).await?;
        let plan = Arc::new(Plan::new(request, name, catalog)?);
        Ok(Self { request: request.clone(), db, plan, first_key, done: 0, total: 0 })
    }

    pub async fn run(mut self, goal: Goal) -> Result<Status, Error> {
        // A status of only the visible rows would be a false proof.
        if self.plan.catalog.hides_rows && self.plan.conditions.is_empty() {
            let cause =
                "row-level security may hide rows; use a role that bypasses it, or a `filter`";
            return Err(Error::bad_table(cause));
        }
        self.total = self.count().await?;
        let mut writes = Writes::default();
        if goal != Goal::Report {
            self.total *= 2;
            writes = self.rewrite(goal).await?;
        }
        self.survey(writes).await
    }

    /// Counts the rows if that is needed, and makes sure that paging by the key skips none.
    async fn count(&self) -> Result<u64, Error> {
        let (plan, dialect) = (&self.plan, self.db.dialect());
        let mut counts = Vec::new();
        if !plan.catalog.is_primary_key(plan.key()) {
            counts.push(format!("count(distinct t.{})", dialect.name(plan.key())));
        } else if self.request.progress.is_none() {
            return Ok(0);
        }
        counts.push("count(*)".into());
        let counts: Vec<_> = counts.iter().map(|it| dialect.exact(it, Kind::Integer)).collect();
        let counts = all_rows(&*self.db, dialect.select(plan, &counts, &[], "")).await;
        let counts = counts.map_err(Error::without_values)?.concat();
        if counts.first() != counts.last() {
            let cause = "it cannot be the key, because it is NULL or the same in some rows";
            return Err(Error::bad_table(cause).in_column(&plan.key().name));
        }
        Ok(counts.first().and_then(Value::number).unwrap_or(0))
    }

    async fn read(
        &self,
        rows: &Rows,
        mut visit: impl FnMut(Vec<Value>) + Send,
    ) -> Result<Batch, Error> {
        let (plan, dialect, size) = (&self.plan, self.db.dialect(), self.request.batch_size);
        let limit = i64::try_from(size).unwrap_or(i64::MAX);
        let (of_key, direction, limit) = match rows {
            Rows::First => (vec![], "asc", limit),
            Rows::After(key) => (vec![(Comparison::Above, key)], "asc", limit),
            Rows::Last => (vec![], "desc", limit),
            Rows::Between(first, last) => {
                (vec![(Comparison::AtLeast, first), (Comparison::AtMost, last)], "asc", i64::MAX)
            }
        };
        let list: Vec<_> = plan.read.iter().map(|column| dialect.read(column)).collect();
        let order = format!("order by t.{} {direction} limit {limit}", dialect.name(plan.key()));
        let select = dialect.select(plan, &list, &of_key, &order);

        let mut batch = Batch { rows: 0, next: None };
        let mut visit = |row: Vec<Value>| {
            batch.rows += 1;
            if batch.rows == size {
                batch.next = Some(Rows::After(row[0].clone()));
            }
            visit(row);
        };
        self.db.each_row(select, &mut visit).await.map_err(Error::without_values)?;
        Ok(batch)
    }

    /// Reports a finished batch, and pauses if another follows.
    async fn advance(&mut self, batch: Batch) -> Option<Rows> {
        self.done += batch.rows as u64;
        if let Some(progress) = &self.request.progress {
            progress.0(self.done, self.total.max(self.done));
        }
        if batch.next.is_some() && !self.request.pause.is_zero() {
            tokio::time::sleep(self.request.pause).await;
        }
        batch.next
    }
}

/// Finds the mistakes that need no database, and gives the key that writes.
fn validate(request: &Request) -> Result<KeyId, Error> {
    if request.stray_from {
        return Err(Error::bad_table("each `from` must follow a `column` of its own"));
    }
    if request.batch_size == 0 {
        return Err(Error::bad_table("`batch_size` must be at least 1"));
    }
    let mut first_key = None;
    for column in &request.columns {
        let no_key =
            |error| Error::new(ErrorKind::NoKey, format!("{error}")).in_column(&column.name);
        first_key = Some((column.cells.first_key)().map_err(no_key)?);
    }
    first_key.ok_or_else(|| Error::bad_table("name at least one `column`"))
}

async fn describe(db: &dyn Driver, name: &TableName) -> Result<Catalog, Error> {
    let dialect = db.dialect();
    let rows = all_rows(db, dialect.columns(name)).await.map_err(Error::before_any_row)?;
    if rows.is_empty() {
        return Err(Error::bad_table("it does not exist, or this user cannot see it"));
    }
    let columns = rows.iter().map(|row| Column::from_row(row, |it| dialect.kind(it))).collect();
    let traits = all_rows(db, dialect.traits(name)).await.map_err(Error::before_any_row)?;
    Ok(Catalog::new(columns, &traits.concat()))
}

async fn all_rows(db: &dyn Driver, select: Statement) -> sqlx::Result<Vec<Vec<Value>>> {
    let mut rows = Vec::new();
    db.each_row(select, &mut |row| rows.push(row)).await?;
    Ok(rows)
}
