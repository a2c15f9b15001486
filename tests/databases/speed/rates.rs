//! Inserts and reads 100,000 rows with two columns of plaintext, and with two encrypted ones.
//!
//! A third table holds plain text as long as the tokens, which tells the database's share of the
//! cost from ours. The three take turns every 1,000 rows, so that noise falls on them alike.

use std::num::NonZero;
use std::time::{Duration, Instant};

use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize};
use sqlx::postgres::PgHasArrayType;
use sqlx::{AssertSqlSafe, Connection, Decode, Encode, PgConnection, Postgres, Type};

use crate::Result;

const ROWS: i64 = 100_000;
const BATCH: usize = 1000;

#[derive(Serialize, Deserialize, Sensitive, PartialEq)]
#[sensitive(column(sqlx))]
struct Email(#[encrypt(at_rest, label = "user.email")] String);

#[derive(Serialize, Deserialize, Sensitive, PartialEq)]
#[sensitive(column(sqlx))]
struct Ssn(#[encrypt(at_rest, label = "user.ssn")] String);

trait Cell:
    for<'a> Encode<'a, Postgres>
    + for<'a> Decode<'a, Postgres>
    + Type<Postgres>
    + PgHasArrayType
    + PartialEq
    + Send
    + Sync
    + Unpin
{
}

impl Cell for String {}
impl Cell for Email {}
impl Cell for Ssn {}

#[derive(Clone, Copy)]
enum Statements {
    /// One for each row, as a service's requests make them, in a transaction for each batch.
    ForEachRow,
    /// `unnest` and a range of ids, as a bulk load makes them.
    ForEachBatch,
}

#[derive(Clone, Copy, Default)]
struct Times {
    insert: Duration,
    read: Duration,
}

struct Table<E, S> {
    name: &'static str,
    row: fn(i64) -> (E, S),
    times: Times,
}

impl<E: Cell, S: Cell> Table<E, S> {
    async fn create(
        db: &mut PgConnection,
        name: &'static str,
        row: fn(i64) -> (E, S),
    ) -> Result<Self> {
        let sql = format!(
            "drop table if exists {name};
             create table {name} (id bigint primary key, plan text not null, email text not null, ssn text not null)"
        );
        sqlx::raw_sql(AssertSqlSafe(sql)).execute(db).await?;
        Ok(Self { name, row, times: Times::default() })
    }

    async fn take_turn(
        &mut self,
        db: &mut PgConnection,
        ids: &[i64],
        how: Statements,
    ) -> Result<()> {
        let (emails, ssns): (Vec<E>, Vec<S>) = ids.iter().copied().map(self.row).unzip();
        let start = Instant::now();
        self.insert(db, ids, &emails, &ssns, how).await?;
        let inserted = Instant::now();
        let rows = self.read(db, ids, how).await?;
        self.times.read += inserted.elapsed();
        self.times.insert += inserted - start;

        let read_back = rows.into_iter().map(|(_, _, email, ssn)| (email, ssn));
        assert!(read_back.eq(emails.into_iter().zip(ssns)), "a row came back changed");
        Ok(())
    }

    async fn insert(
        &self,
        db: &mut PgConnection,
        ids: &[i64],
        emails: &[E],
        ssns: &[S],
        how: Statements,
    ) -> Result<()> {
        let mut work = db.begin().await?;
        match how {
            Statements::ForEachRow => {
                let sql = format!("insert into {} values ($1, 'pro', $2, $3)", self.name);
                for ((id, email), ssn) in ids.iter().zip(emails).zip(ssns) {
                    let insert = sqlx::query(AssertSqlSafe(&*sql)).bind(id).bind(email).bind(ssn);
                    insert.execute(&mut *work).await?;
                }
            }
            Statements::ForEachBatch => {
                let sql = format!(
                    "insert into {} select unnest($1), 'pro', unnest($2), unnest($3)",
                    self.name
                );
                let insert = sqlx::query(AssertSqlSafe(sql)).bind(ids).bind(emails).bind(ssns);
                insert.execute(&mut *work).await?;
            }
        }
        Ok(work.commit().await?)
    }

    async fn read(
        &self,
        db: &mut PgConnection,
        ids: &[i64],
        how: Statements,
    ) -> Result<Vec<(i64, String, E, S)>> {
        let mut rows = Vec::with_capacity(ids.len());
        match how {
            Statements::ForEachRow => {
                let sql = format!("select * from {} where id = $1", self.name);
                for id in ids {
                    rows.push(
                        sqlx::query_as(AssertSqlSafe(&*sql)).bind(id).fetch_one(&mut *db).await?,
                    );
                }
            }
            Statements::ForEachBatch => {
                let sql =
                    format!("select * from {} where id between $1 and $2 order by id", self.name);
                rows = sqlx::query_as(AssertSqlSafe(sql))
                    .bind(ids.first())
                    .bind(ids.last())
                    .fetch_all(db)
                    .await?;
            }
        }
        Ok(rows)
    }
}

fn plain(id: i64) -> (String, String) {
    (format!("user{id:06}@example.com"), format!("078-{:02}-{:04}", id / 10_000, id % 10_000))
}

fn encrypted(id: i64) -> (Email, Ssn) {
    let (email, ssn) = plain(id);
    (Email(email), Ssn(ssn))
}

fn token_sized(id: i64) -> (String, String) {
    thread_local!(static KEYS: Keyring = Keyring::new(Key::generate()));
    let token =
        |text: String| KEYS.with(|keys| keys.field("any").encrypt(&text)).expect("text fits");
    let (email, ssn) = plain(id);
    (token(email), token(ssn))
}

/// The times for plaintext, for text as long as the tokens, and for encrypted columns.
async fn round(url: &str, how: Statements) -> Result<[Times; 3]> {
    let db = &mut PgConnection::connect(url).await?;
    let mut short = Table::create(db, "plain", plain).await?;
    let mut long = Table::create(db, "token_sized", token_sized).await?;
    let mut ours = Table::create(db, "encrypted", encrypted).await?;
    for (batch, ids) in (0..ROWS).collect::<Vec<_>>().chunks(BATCH).enumerate() {
        for turn in batch..batch + 3 {
            match turn % 3 {
                0 => short.take_turn(db, ids, how).await?,
                1 => long.take_turn(db, ids, how).await?,
                _ => ours.take_turn(db, ids, how).await?,
            }
        }
    }
    Ok([short.times, long.times, ours.times])
}

pub async fn report(url: &str, rounds: NonZero<usize>) -> Result<()> {
    type Phase = (&'static str, fn(Times) -> Duration);
    let phases: [Phase; 3] =
        [("insert", |it| it.insert), ("read", |it| it.read), ("both", |it| it.insert + it.read)];
    println!("{ROWS} rows, medians of {rounds} rounds, as shares of the plaintext rate");
    println!("{:26}{:>18}{:>14}{:>12}", "", "plaintext rows/s", "token-sized", "encrypted");
    for (name, how) in
        [("row by row", Statements::ForEachRow), ("in batches", Statements::ForEachBatch)]
    {
        let mut measured = Vec::new();
        for _ in 0..rounds.get() {
            measured.push(round(url, how).await?);
        }
        for (phase, time) in phases {
            let seconds = || measured.iter().map(|round| round.map(|it| time(it).as_secs_f64()));
            let rate = median(seconds().map(|round| ROWS as f64 / round[0]));
            let share =
                |table: usize| 100.0 * median(seconds().map(|round| round[0] / round[table]));
            println!("{name:12}{phase:14}{rate:>18.0}{:>13.1}%{:>11.1}%", share(1), share(2));
        }
    }
    Ok(())
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
