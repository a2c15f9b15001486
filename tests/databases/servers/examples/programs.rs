//! Starting the examples, and comparing what they print.
#![allow(dead_code, reason = "`tests/tables` uses this file too")]

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use sqlx::{AssertSqlSafe, Connection, PgConnection, PgPool};

use crate::{setting, shared_database};

/// An example, with none of this process's settings. Cargo puts it one folder above the tests.
pub fn example(name: &str) -> Command {
    let mut command =
        Command::new(std::env::current_exe().unwrap().ancestors().nth(2).unwrap().join(name));
    command.env_clear();
    command
}

/// Killed when dropped, so that a failed test leaves nothing running.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Whether the command succeeded, and all that it printed.
pub fn finish(command: &mut Command) -> (bool, String) {
    let output = command.output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let (succeeded, printed) = finish(command);
    assert!(succeeded, "{printed}");
    printed
}

pub async fn wait_until(what: &str, mut holds: impl AsyncFnMut() -> bool) {
    for _ in 0..1200 {
        if holds().await {
            return;
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    panic!("gave up waiting until {what}");
}

pub struct Database {
    pub url: String,
    pub pool: PgPool,
}

impl Database {
    pub async fn create(name: &str) -> Self {
        let mut server = PgConnection::connect(&shared_database()).await.unwrap();
        let create = AssertSqlSafe(format!("create database {name}"));
        sqlx::raw_sql(create).execute(&mut server).await.unwrap();
        let url = format!("{}/{name}", setting("POSTGRES_URL"));
        Self { pool: PgPool::connect(&url).await.unwrap(), url }
    }

    pub async fn execute(&self, sql: &'static str) {
        sqlx::raw_sql(sql).execute(&self.pool).await.unwrap();
    }

    /// The rows of a query, as `psql` prints them.
    pub fn rows(&self, sql: &str) -> String {
        succeed(Command::new("psql").args(["-XAtF", " | ", "-Pnull=NULL", "-c", sql, &self.url]))
    }

    /// Runs each statement on its own, as a person at `psql` would.
    pub fn script(&self, sql: &str) {
        let mut psql = Command::new("psql");
        psql.args(["-Xq", "-vON_ERROR_STOP=1", &self.url]).stdin(Stdio::piped());
        let mut psql = psql.spawn().unwrap();
        psql.stdin.take().unwrap().write_all(sql.as_bytes()).unwrap();
        assert!(psql.wait().unwrap().success(), "{sql}");
    }

    pub fn dump(&self) -> String {
        succeed(Command::new("pg_dump").arg(&self.url))
    }
}

/// Compares with `examples/expected`, where `...` stands for what depends on a throwaway key.
#[track_caller]
pub fn assert_as_expected(name: &str, printed: &str) {
    let in_token = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
    let printed = ["enc1_", "bi1_", "ix1_", "key id "].into_iter().fold(
        printed.to_owned(),
        |text, prefix| {
            let mut parts = text.split(prefix);
            let first = parts.next().unwrap().to_owned();
            parts
                .fold(first, |text, part| text + prefix + "..." + part.trim_start_matches(in_token))
        },
    );
    let file =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../examples/expected/{name}.txt"));
    let expected = std::fs::read_to_string(file).unwrap();
    assert!(printed == expected, "expected:\n{expected}\nprinted:\n{printed}");
}
