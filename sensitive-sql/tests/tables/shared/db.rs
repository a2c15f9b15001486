//! An empty database of any engine, and plain SQL on it.
#![allow(dead_code, reason = "the servers are tested from another package")]

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, process};

use futures_util::future::LocalBoxFuture;
use sensitive_core::ColumnType;
use sensitive_sql::Database;
use sqlx::{AssertSqlSafe, ColumnIndex, Decode, Executor, Pool, Row, SqlitePool};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    Postgres,
    MariaDb,
    Sqlite,
}

pub struct Db {
    pub engine: Engine,
    pub url: String,
    pool: Box<dyn Sql>,
    folder: Option<PathBuf>,
}

/// A transaction that holds its rows.
pub struct Uncommitted(LocalBoxFuture<'static, ()>);

impl Uncommitted {
    pub async fn commit(self) {
        self.0.await;
    }
}

pub trait Sql {
    fn rows(&self, sql: String) -> LocalBoxFuture<'_, sqlx::Result<Vec<Vec<Option<String>>>>>;
    fn begin(&self, sql: String) -> LocalBoxFuture<'_, Uncommitted>;
    fn database(&self) -> Database;
}

impl<DB: sqlx::Database> Sql for Pool<DB>
where
    for<'c> &'c mut DB::Connection: Executor<'c, Database = DB>,
    for<'p> &'p Self: Into<Database>,
    for<'r> String: Decode<'r, DB>,
    usize: ColumnIndex<DB::Row>,
{
    fn rows(&self, sql: String) -> LocalBoxFuture<'_, sqlx::Result<Vec<Vec<Option<String>>>>> {
        Box::pin(async {
            let rows =
                sqlx::raw_sql(AssertSqlSafe(sql)).fetch_all(&mut *self.acquire().await?).await?;
            rows.iter()
                .map(|row| (0..row.len()).map(|at| row.try_get_unchecked(at)).collect())
                .collect()
        })
    }

    fn begin(&self, sql: String) -> LocalBoxFuture<'_, Uncommitted> {
        Box::pin(async {
            let mut work = Pool::begin(self).await.unwrap();
            sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut *work).await.unwrap();
            Uncommitted(Box::pin(async { work.commit().await.unwrap() }))
        })
    }

    fn database(&self) -> Database {
        self.into()
    }
}

impl Db {
    pub fn new(engine: Engine, url: String, pool: impl Sql + 'static) -> Self {
        Self { engine, url, pool: Box::new(pool), folder: None }
    }

    pub fn fresh_name() -> String {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        format!("tables_{}_{}", process::id(), MADE.fetch_add(1, Ordering::Relaxed))
    }

    pub async fn sqlite() -> Self {
        let folder = env::temp_dir().join(Self::fresh_name());
        fs::create_dir_all(&folder).unwrap();
        let url = format!("sqlite:{}?mode=rwc", folder.join("db").display());
        let pool = SqlitePool::connect(&url).await.unwrap();
        let mut db = Self::new(Engine::Sqlite, url, pool);
        db.folder = Some(folder);
        db.run("pragma journal_mode = wal").await;
        db
    }

    /// Chooses among the spellings of PostgreSQL, MariaDB and SQLite.
    pub fn pick<T>(&self, postgres: T, mariadb: T, sqlite: T) -> T {
        match self.engine {
            Engine::Postgres => postgres,
            Engine::MariaDb => mariadb,
            Engine::Sqlite => sqlite,
        }
    }

    /// Names are in double quotes for every engine, unless the SQL holds JSON.
    fn spelled(&self, sql: &str) -> String {
        // Shown with a failure, to say which engine it was.
        eprintln!("{:?}: {sql:.200}", self.engine);
        let is_json = sql.contains("'{") || sql.contains("'[");
        if self.engine == Engine::MariaDb && !is_json { sql.replace('"', "`") } else { sql.into() }
    }

    pub async fn run(&self, sql: &str) {
        self.pool.rows(self.spelled(sql)).await.unwrap();
    }

    pub async fn refuses(&self, sql: &str) -> bool {
        self.pool
            .rows(self.spelled(sql))
            .await
            .is_err_and(|error| error.as_database_error().is_some_and(|it| it.is_check_violation()))
    }

    #[allow(dead_code, reason = "only the tests on servers call it")]
    pub async fn finds_a_duplicate(&self, sql: &str) -> bool {
        let error = self.pool.rows(self.spelled(sql)).await.err();
        error.is_some_and(|error| {
            error.as_database_error().is_some_and(|it| it.is_unique_violation())
        })
    }

    pub async fn begin(&self, sql: &str) -> Uncommitted {
        self.pool.begin(self.spelled(sql)).await
    }

    /// Every value of every row, with spaces between.
    pub async fn printed(&self, sql: &str) -> String {
        let rows = self.pool.rows(self.spelled(sql)).await.unwrap();
        rows.into_iter().flatten().flatten().collect::<Vec<_>>().join(" ")
    }

    /// The first column of each row.
    pub async fn texts(&self, sql: &str) -> Vec<Option<String>> {
        let rows = self.pool.rows(self.spelled(sql)).await.unwrap();
        rows.into_iter().map(|mut row| row.remove(0)).collect()
    }

    /// A column of `users`, opened under the keys in force.
    pub async fn values<T: ColumnType>(&self, column: &str) -> Vec<Option<T>> {
        let cells = self.texts(&format!("select {column} from users order by id")).await;
        cells.iter().map(|cell| Some(T::from_cell(cell.as_ref()?).unwrap())).collect()
    }

    /// `users`, with an address and a number of visits in plaintext for each id from 1.
    pub async fn with_users(self, rows: usize) -> Self {
        self.run(
            "create table users (id integer primary key, email varchar(99), visits integer,
                email_enc varchar(255), visits_enc text)",
        )
        .await;
        let row = |id| format!("({id}, 'User{id}@example.com', {})", id * 1000);
        let rows: Vec<_> = (1..=rows).map(row).collect();
        self.run(&format!("insert into users (id, email, visits) values {}", rows.join(", ")))
            .await;
        self
    }
}

impl From<&Db> for Database {
    fn from(db: &Db) -> Self {
        db.pool.database()
    }
}

impl Drop for Db {
    fn drop(&mut self) {
        if let Some(folder) = &self.folder {
            _ = fs::remove_dir_all(folder);
        }
    }
}
