//! Running statements on a pool of any database.

use std::sync::Arc;

use futures_util::TryStreamExt;
use futures_util::future::BoxFuture;
use sqlx::database::HasStatementCache;
use sqlx::error::BoxDynError;
use sqlx::pool::PoolOptions;
use sqlx::query::Query;
use sqlx::{AssertSqlSafe, Executor, IntoArguments, Pool, Row};

use super::dialect::Dialect;
use super::statement::{Argument, Statement};
use crate::error::Error;
use crate::value::Value;

/// One reads while the other writes.
const CONNECTIONS: u32 = 2;

type Outcome<'a, T> = BoxFuture<'a, sqlx::Result<T>>;

/// A pool, with its database's types erased. No connection is held between calls.
pub(crate) trait Driver: Send + Sync {
    fn dialect(&self) -> &'static dyn Dialect;

    /// Hands over each row as it arrives, so that the server reads on while it is examined.
    fn each_row<'a>(
        &'a self,
        select: Statement,
        visit: &'a mut (dyn FnMut(Vec<Value>) + Send),
    ) -> Outcome<'a, ()>;

    /// Gives the number of rows that were changed.
    fn execute(&self, statement: Statement) -> Outcome<'_, u64>;

    /// Runs statements in a transaction that is rolled back, and gives the first row of each.
    fn rehearse(&self, statements: Vec<Statement>) -> Outcome<'_, Vec<Option<Vec<Value>>>>;
}

/// What sqlx leaves to each driver.
pub(super) trait Backend: sqlx::Database + HasStatementCache {
    const DIALECT: &'static dyn Dialect;
    const BEGIN: &'static str = "begin";

    fn bind(argument: Argument, to: &mut Self::Arguments) -> Result<(), BoxDynError>;
    fn value(row: &Self::Row, at: usize) -> sqlx::Result<Value>;
    fn rows_changed(result: &Self::QueryResult) -> u64;
}

pub(super) fn open<DB: Backend>(url: &str) -> Result<Arc<dyn Driver>, Error>
where
    Pool<DB>: Driver,
{
    let pool = PoolOptions::<DB>::new().max_connections(CONNECTIONS).connect_lazy(url);
    Ok(Arc::new(pool.map_err(Error::before_any_row)?))
}

fn query<DB: Backend>(statement: Statement) -> sqlx::Result<Query<'static, DB, DB::Arguments>>
where
    DB::Arguments: IntoArguments<DB>,
{
    let mut arguments = DB::Arguments::default();
    for argument in statement.arguments.0 {
        DB::bind(argument, &mut arguments).map_err(sqlx::Error::Encode)?;
    }
    // Kept out of the statement cache, which belongs to the service.
    Ok(sqlx::query_with(AssertSqlSafe(statement.sql), arguments).persistent(false))
}

fn values<DB: Backend>(row: &DB::Row) -> sqlx::Result<Vec<Value>> {
    (0..row.len()).map(|at| DB::value(row, at)).collect()
}

impl<DB: Backend> Driver for Pool<DB>
where
    DB::Arguments: IntoArguments<DB>,
    for<'c> &'c mut DB::Connection: Executor<'c, Database = DB>,
{
    fn dialect(&self) -> &'static dyn Dialect {
        DB::DIALECT
    }

    fn each_row<'a>(
        &'a self,
        select: Statement,
        visit: &'a mut (dyn FnMut(Vec<Value>) + Send),
    ) -> Outcome<'a, ()> {
        Box::pin(async move {
            let mut connection = self.acquire().await?;
            let mut rows = query::<DB>(select)?.fetch(&mut *connection);
            while let Some(row) = rows.try_next().await? {
                visit(values::<DB>(&row)?);
            }
            Ok(())
        })
    }

    fn execute(&self, statement: Statement) -> Outcome<'_, u64> {
        Box::pin(async move { Ok(DB::rows_changed(&query::<DB>(statement)?.execute(self).await?)) })
    }

    fn rehearse(&self, statements: Vec<Statement>) -> Outcome<'_, Vec<Option<Vec<Value>>>> {
        Box::pin(async move {
            let mut rehearsal = self.begin_with(DB::BEGIN).await?;
            let mut rows = Vec::new();
            for statement in statements {
                let found = query::<DB>(statement)?.fetch_all(&mut *rehearsal).await?;
                rows.push(found.first().map(values::<DB>).transpose()?);
            }
            rehearsal.rollback().await?;
            Ok(rows)
        })
    }
}
