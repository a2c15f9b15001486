//! The three databases. Each has a file with its SQL and its driver's types.

#[cfg(any(feature = "mysql", feature = "sqlite"))]
mod case_update;
mod dialect;
mod driver;
#[cfg(feature = "mysql")]
mod mysql;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(feature = "sqlite")]
mod sqlite;
mod statement;

use std::fmt;
use std::sync::Arc;

pub(crate) use dialect::{Failure, Update};
pub(crate) use driver::Driver;
pub(crate) use statement::Statement;

use crate::error::{Error, ErrorKind};

/// Where a [`Table`](crate::Table) is. A reference to a sqlx 0.9 pool converts to it, and so does
/// a URL that starts with `postgres:`, `mysql:` or `sqlite:`.
///
/// With a URL, a call opens two connections of its own, so the service may use any library.
#[derive(Clone)]
pub struct Database(Source);

#[derive(Clone)]
enum Source {
    Pool(Arc<dyn Driver>),
    Url(String),
}

impl Database {
    pub(crate) fn open(self) -> Result<Arc<dyn Driver>, Error> {
        let url = match self.0 {
            Source::Pool(pool) => return Ok(pool),
            Source::Url(url) => url,
        };
        match url.split(':').next() {
            #[cfg(feature = "postgres")]
            Some("postgres" | "postgresql") => driver::open::<sqlx::Postgres>(&url),
            #[cfg(feature = "mysql")]
            Some("mysql" | "mariadb") => driver::open::<sqlx::MySql>(&url),
            #[cfg(feature = "sqlite")]
            Some("sqlite") => driver::open::<sqlx::Sqlite>(&url),
            _ => Err(Error::new(
                ErrorKind::Database,
                "the URL must start with `postgres:`, `mysql:` or `sqlite:`, and sensitive-sql needs the feature of that name",
            )),
        }
    }
}

impl From<&str> for Database {
    fn from(url: &str) -> Self {
        Self(Source::Url(url.into()))
    }
}

impl From<&String> for Database {
    fn from(url: &String) -> Self {
        url.as_str().into()
    }
}

impl From<String> for Database {
    fn from(url: String) -> Self {
        Self(Source::Url(url))
    }
}

#[cfg(feature = "postgres")]
impl From<&sqlx::PgPool> for Database {
    fn from(pool: &sqlx::PgPool) -> Self {
        Self(Source::Pool(Arc::new(pool.clone())))
    }
}

#[cfg(feature = "mysql")]
impl From<&sqlx::MySqlPool> for Database {
    fn from(pool: &sqlx::MySqlPool) -> Self {
        Self(Source::Pool(Arc::new(pool.clone())))
    }
}

#[cfg(feature = "sqlite")]
impl From<&sqlx::SqlitePool> for Database {
    fn from(pool: &sqlx::SqlitePool) -> Self {
        Self(Source::Pool(Arc::new(pool.clone())))
    }
}

/// A URL may hold a password.
impl fmt::Debug for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Database").finish_non_exhaustive()
    }
}
