//! `rewrite` against one SQL `update` that writes text of the same length, and `status` against
//! reading the rows. It needs Linux, and a server on the same machine.

use std::fs;
use std::time::Instant;

use futures_util::TryStreamExt;
use sensitive_core::{ColumnType, Deserialize, Indexed, Key, Keyring, Sensitive, Serialize};
use sensitive_sql::{POSTGRES_DOMAIN, Status, Table};
use sqlx::postgres::PgPoolOptions;
use sqlx::{AssertSqlSafe, PgPool};

use crate::Result;

const READ_ROUNDS: usize = 3;

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx), index(ignore_case))]
struct Email(#[encrypt(at_rest, label = "user.email")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx))]
struct Ssn(#[encrypt(at_rest, label = "user.ssn")] String);

#[derive(Clone, Copy, PartialEq)]
enum Schema {
    /// `text` columns with no index, which leaves the `update` the least to do.
    Bare,
    /// `encrypted` columns and a unique index, as the manual has them.
    Guarded,
}

/// Seconds on the clock, and of processor time in this process and the server together.
#[derive(Clone, Copy)]
struct Cost {
    clock: f64,
    processor: f64,
}

struct Bench {
    pool: PgPool,
    /// This process, and the server's for each connection.
    pids: Vec<String>,
    rows: u64,
}

impl Bench {
    async fn sql(&self, sql: impl Into<String>) -> Result<()> {
        sqlx::raw_sql(AssertSqlSafe(sql.into())).execute(&self.pool).await?;
        Ok(())
    }

    async fn cost(&self, work: impl Future<Output = Result<()>>) -> Result<Cost> {
        let processor = || self.pids.iter().map(|pid| on_processor(pid)).sum::<Result<f64>>();
        let (start, before) = (Instant::now(), processor()?);
        work.await?;
        Ok(Cost { clock: start.elapsed().as_secs_f64(), processor: processor()? - before })
    }

    /// Leaves no dead rows and no dirty pages for the next measurement.
    async fn settle(&self) -> Result<()> {
        self.sql("vacuum analyze users").await?;
        self.sql("checkpoint").await
    }

    async fn fill(&self, schema: Schema) -> Result<()> {
        let (cells, index) = match schema {
            Schema::Bare => ("text", ""),
            Schema::Guarded => {
                ("encrypted", "create unique index by_email on users (substr(email_enc, 1, 30))")
            }
        };
        self.sql(format!(
            "drop table if exists users;
            create table users (id bigint not null, email text, ssn text, email_enc {cells}, ssn_enc {cells})
                with (autovacuum_enabled = off);
            insert into users select n, 'user' || lpad(n::text, 8, '0') || '@example.com', '078-' || lpad(n::text, 7, '0')
                from generate_series(1, {}) n;
            alter table users add primary key (id); {index}",
            self.rows
        ))
        .await?;
        self.settle().await
    }

    /// What a backfill and then a rotation cost in plain SQL.
    async fn updates(&self, schema: Schema) -> Result<[Cost; 2]> {
        self.fill(schema).await?;
        let update = || -> Result<String> {
            let (email, ssn) =
                (Email("user00000001@example.com".into()), Ssn("078-0000001".into()));
            let (email, ssn) = (email.to_cell()?, ssn.to_cell()?);
            // Real indexes are scattered, and each is different.
            let email = match schema {
                Schema::Bare => format!("'{email}'"),
                Schema::Guarded => format!("'ix1_' || left(md5(email), 26) || '{}'", &email[30..]),
            };
            Ok(format!("update users set email_enc = {email}, ssn_enc = '{ssn}'"))
        };
        let first = self.cost(self.sql(update()?)).await?;
        self.settle().await?;
        Ok([first, self.cost(self.sql(update()?)).await?])
    }

    /// The same by `rewrite`, which leaves the table under the keys that are then installed.
    async fn rewrites(&self, schema: Schema) -> Result<[Cost; 2]> {
        self.fill(schema).await?;
        let (old, new, index) = (Key::generate(), Key::generate(), Key::generate());
        Keyring::new(old.clone()).with_index_key(index.clone()).install();
        let table = Table::new("users", "id").column::<Email>("email_enc").from("email");
        let table = table.column::<Ssn>("ssn_enc").from("ssn");
        let backfill =
            self.cost(async { self.proved(table.rewrite(&self.pool).await?, self.rows) }).await?;
        self.settle().await?;

        Keyring::new(new).with_old_key(old).with_index_key(index).install();
        let rotation = async { self.proved(users().rewrite(&self.pool).await?, self.rows) };
        Ok([backfill, self.cost(rotation).await?])
    }

    fn proved(&self, status: Status, written: u64) -> Result<()> {
        let is_whole =
            status.is_done() && (status.rows(), status.written()) == (self.rows, written);
        if is_whole { Ok(()) } else { Err(status.to_string().into()) }
    }

    /// The round of reading and `status` with the middle ratio.
    async fn reads(&self) -> Result<(Cost, Cost)> {
        self.settle().await?;
        let mut rounds = Vec::new();
        for _ in 0..READ_ROUNDS {
            let read = async {
                let select = sqlx::query_as::<_, (i64, String, String)>(
                    "select id, email_enc, ssn_enc from users",
                );
                Ok(select.fetch(&self.pool).try_for_each(async |_| Ok(())).await?)
            };
            let status = async { self.proved(users().status(&self.pool).await?, 0) };
            rounds.push((self.cost(read).await?, self.cost(status).await?));
        }
        rounds.sort_by(|a, b| f64::total_cmp(&(a.1.clock / a.0.clock), &(b.1.clock / b.0.clock)));
        Ok(rounds[READ_ROUNDS / 2])
    }

    async fn explain_search(&self) -> Result<()> {
        let email = Email("USER00000007@example.com".into());
        let search = "explain (analyze, costs off, timing off) select * from users where substr(email_enc, 1, 30) = $1";
        let plan: String =
            sqlx::query_scalar(search).bind(email.index()?).fetch_one(&self.pool).await?;
        println!("search: {plan}");
        let is_by_index = plan.starts_with("Index Scan using by_email") && plan.contains("rows=1");
        if is_by_index { Ok(()) } else { Err("the search did not use the index".into()) }
    }
}

fn users() -> Table {
    Table::new("users", "id").column::<Email>("email_enc").column::<Ssn>("ssn_enc")
}

/// The seconds that all threads of a process have run.
fn on_processor(pid: &str) -> Result<f64> {
    const TICKS_A_SECOND: f64 = 100.0;
    let stat = fs::read_to_string(format!("/proc/{pid}/stat"))?;
    let (_, after_name) = stat.rsplit_once(") ").ok_or("no name in stat")?;
    // These are `utime` and `stime`.
    let ticks = after_name.split(' ').skip(11).take(2).map(|ticks| Ok(ticks.parse::<f64>()?));
    Ok(ticks.sum::<Result<f64>>()? / TICKS_A_SECOND)
}

fn print_peak_memory(rows: u64) -> Result<()> {
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    println!("peak memory after {rows} rows: {}", peak.trim());
    Ok(())
}

fn print(name: &str, sql: Cost, ours: Cost) {
    let (clock, processor) = (ours.clock / sql.clock, ours.processor / sql.processor);
    println!("{name:36}{:>8.2} s{:>8.2} s{clock:>8.2}{processor:>16.2}", sql.clock, ours.clock);
}

pub async fn report(url: &str, rows: u64) -> Result<()> {
    let pool = PgPoolOptions::new().max_connections(2).connect(url).await?;
    let mut pids = vec!["self".into()];
    for mut connection in [pool.acquire().await?, pool.acquire().await?] {
        pids.push(
            sqlx::query_scalar("select pg_backend_pid()::text").fetch_one(&mut *connection).await?,
        );
    }
    let mut bench = Bench { pool, pids, rows: rows / 10 };
    bench.sql(POSTGRES_DOMAIN).await?;
    bench.rewrites(Schema::Bare).await?;
    print_peak_memory(bench.rows)?;

    bench.rows = rows;
    println!(
        "{:36}{:>10}{:>10}{:>8}{:>16}",
        format!("{rows} rows, two columns"),
        "SQL",
        "ours",
        "ratio",
        "of processors"
    );
    for (schema, name) in [(Schema::Bare, "text"), (Schema::Guarded, "encrypted and indexed")] {
        let (sql, ours) = (bench.updates(schema).await?, bench.rewrites(schema).await?);
        print(&format!("backfill, {name}"), sql[0], ours[0]);
        print(&format!("rotation, {name}"), sql[1], ours[1]);
    }
    let (read, status) = bench.reads().await?;
    print("status", read, status);
    print_peak_memory(rows)?;
    bench.explain_search().await
}
