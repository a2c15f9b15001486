//! The peak memory of the example service's rotation, at two sizes of table. It needs Linux.

use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use sensitive_core::{Key, Keyring};
use sqlx::{Connection, PgConnection};

use crate::Result;

const SCHEMA: &str = include_str!("../../../examples/service/src/schema.sql");

pub async fn report(url: &str) -> Result<()> {
    let db = &mut PgConnection::connect(url).await?;
    sqlx::raw_sql(SCHEMA).execute(&mut *db).await?;
    for rows in [10_000, 100_000] {
        sqlx::query("truncate users").execute(&mut *db).await?;
        let fill = "insert into users (plan, email, ssn)
                    select 'pro', 'user' || n || '@example.com', '078-05-1120' from generate_series(1, $1) n";
        sqlx::query(fill).bind(rows).execute(&mut *db).await?;

        let (old, new) = (Key::generate(), Key::generate());
        rewrite(url, &old.expose_hex())?;
        let peak = rewrite(url, &format!("{},{}", new.expose_hex(), old.expose_hex()))?;

        let last = sqlx::query_scalar("select ssn from users order by id desc limit 1");
        let last: String = last.fetch_one(&mut *db).await?;
        Keyring::new(new).field("user.ssn").decrypt::<String>(&last)?;
        println!("rotating {rows:>6} rows: at most {peak} KiB resident");
    }
    Ok(())
}

/// Runs the job, and gives the kernel's last high-water mark for it, in KiB.
fn rewrite(url: &str, keys: &str) -> Result<u64> {
    let mut job = Command::new(env::current_exe()?.with_file_name("service"))
        .arg("rewrite")
        .env("DATABASE_URL", url)
        .env("SENSITIVE_KEYS", keys)
        .stdout(Stdio::null())
        .spawn()?;
    let mut peak = None;
    while job.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", job.id())).unwrap_or_default();
        let mark = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        peak = mark.and_then(|mark| mark.trim().parse().ok()).or(peak);
        thread::sleep(Duration::from_millis(1));
    }
    if !job.wait()?.success() {
        return Err("the rotation failed".into());
    }
    Ok(peak.ok_or("/proc shows no peak memory")?)
}
