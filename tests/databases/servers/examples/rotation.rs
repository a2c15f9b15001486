//! The rotation of `examples/service`, killed midway and run again while requests change rows.

use std::collections::HashMap;
use std::process::Stdio;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use sensitive_core::{BlindIndex, Key, Keyring};
use serde_json::json;
use sqlx::{Postgres, Transaction};

use super::programs::{Database, Running, succeed, wait_until};
use super::running_service::{Client, OLD_TABLE, Service, command};
use crate::common::{assert_shows, key};

const ROWS: i64 = 5000;

/// An address and a number for each row that has changed.
type Changes = HashMap<i64, (String, String)>;

async fn encrypted_under(name: &str, key: &Key) -> Database {
    let db = Database::create(name).await;
    db.execute(OLD_TABLE).await;
    let fill = "insert into users (plan, email, ssn)
                select 'free', 'User' || n || '@example.com', 'ssn #' || n from generate_series(1, $1) n";
    sqlx::query(fill).bind(ROWS).execute(&db.pool).await.unwrap();
    Service::start(&db, &[key]).stop();
    succeed(command(&db, &[key]).arg("rewrite"));
    db
}

/// Changes a row and holds its lock, so that the job stops there at a known moment.
async fn begin_change(
    db: &Database,
    id: i64,
    ssn: &str,
    key: &Key,
) -> Transaction<'static, Postgres> {
    let token = Keyring::new(key.clone()).field("user.ssn").encrypt(ssn).unwrap();
    let mut change = db.pool.begin().await.unwrap();
    let update = sqlx::query("update users set ssn = $1 where id = $2").bind(token).bind(id);
    update.execute(&mut *change).await.unwrap();
    change
}

/// Starts the job, and gives it once it waits for `change`.
async fn run_into(change: &mut Transaction<'_, Postgres>, db: &Database, keys: &[&Key]) -> Running {
    let job = Running(command(db, keys).arg("rewrite").stdout(Stdio::piped()).spawn().unwrap());
    let pid: i32 =
        sqlx::query_scalar("select pg_backend_pid()").fetch_one(&mut **change).await.unwrap();
    wait_until("the job waits for the row", async || {
        let waits =
            "select exists (select from pg_stat_activity where $1 = any(pg_blocking_pids(pid)))";
        sqlx::query_scalar(waits).bind(pid).fetch_one(&db.pool).await.unwrap()
    })
    .await;
    job
}

async fn rows_under(db: &Database, key: &Key) -> i64 {
    let cipher = Keyring::new(key.clone()).field("user.email");
    let tokens: Vec<String> =
        sqlx::query_scalar("select email from users").fetch_all(&db.pool).await.unwrap();
    tokens.iter().map(|token| i64::from(cipher.decrypt::<String>(token).is_ok())).sum()
}

/// Replaces and finds users with odd ids all over the table, until it is told to stop.
fn keep_changing(client: &Client, stop: &AtomicBool) -> Changes {
    let mut changes = Changes::new();
    for turn in (0..2000).take_while(|turn| *turn < 20 || !stop.load(Ordering::Relaxed)) {
        let id = turn * 1234 % ROWS + 1;
        let (email, ssn) = (format!("Turn{turn}@example.com"), format!("ssn turn {turn}"));
        let find = |email: &str| {
            client.json(
                "POST",
                "/users/search",
                &json!({ "email": email.to_uppercase() }).to_string(),
            )
        };
        assert_eq!(find(&format!("user{id}@example.com"))[0]["id"], id);
        let user = json!({ "plan": "pro", "email": email, "ssn": ssn });
        client.json("PUT", &format!("/users/{id}"), &user.to_string());
        assert_eq!(find(&email)[0]["id"], id);
        changes.insert(id, (email, ssn));
    }
    changes
}

#[tokio::test]
async fn a_killed_rotation_goes_on_and_loses_no_update() {
    let (old, new) = (key(1), key(2));
    let db = encrypted_under("rotation", &old).await;
    let service = Service::start(&db, &[&new, &old]);
    let stop = Arc::new(AtomicBool::new(false));
    let requests = thread::spawn({
        let (client, stop) = (service.client.clone(), Arc::clone(&stop));
        move || keep_changing(&client, &stop)
    });

    let mut first = begin_change(&db, 2200, "ssn #first", &old).await;
    drop(run_into(&mut first, &db, &[&new, &old]).await);
    first.commit().await.unwrap();
    assert_eq!(db.rows("select last_id from rewrites"), "2000\n");
    assert!((2000..ROWS).contains(&rows_under(&db, &new).await));

    let mut second = begin_change(&db, 3700, "ssn #second", &old).await;
    let mut job = run_into(&mut second, &db, &[&new, &old]).await;
    second.commit().await.unwrap();
    let printed = std::io::read_to_string(job.0.stdout.take().unwrap()).unwrap();
    assert!(job.0.wait().unwrap().success());
    assert_shows(&printed, &["rows=3000"], &[]);

    stop.store(true, Ordering::Relaxed);
    let mut changes = requests.join().unwrap();
    changes.insert(2200, ("User2200@example.com".into(), "ssn #first".into()));
    changes.insert(3700, ("User3700@example.com".into(), "ssn #second".into()));
    assert_whole(&db, &new, changes).await;
    assert_shows(&db.dump(), &["enc1_"], &["example.com", "ssn #"]);
    assert_shows(&service.stop(), &["replaced"], &["ERROR", "Turn", "ssn turn"]);
}

#[tokio::test]
async fn a_job_for_another_key_does_not_take_over_the_progress() {
    let (old, abandoned, new) = (key(1), key(2), key(3));
    let db = encrypted_under("second_rotation", &old).await;
    let mut change = begin_change(&db, 2200, "never committed", &old).await;
    drop(run_into(&mut change, &db, &[&abandoned, &old]).await);
    change.rollback().await.unwrap();

    succeed(command(&db, &[&new, &abandoned, &old]).arg("rewrite"));
    assert_whole(&db, &new, Changes::new()).await;
    assert_eq!(db.rows("select * from rewrites"), "");
}

/// Every row opens under this key alone, and has its last value and that value's index.
async fn assert_whole(db: &Database, key: &Key, mut changes: Changes) {
    let keys = Keyring::new(key.clone());
    let select = sqlx::query_as("select id, email, ssn, email_index from users");
    let rows: Vec<(i64, String, String, String)> = select.fetch_all(&db.pool).await.unwrap();
    assert_eq!(rows.len() as i64, ROWS);
    for (id, email, ssn, index) in rows {
        let open = |label, token| keys.field(label).decrypt::<String>(token).unwrap();
        let (email, ssn) = (open("user.email", &email), open("user.ssn", &ssn));
        let of_email = async { BlindIndex::new("user.email").ignore_case().of(&email) };
        assert_eq!(keys.scope().run(|| of_email).await.unwrap(), index);
        let original = || (format!("User{id}@example.com"), format!("ssn #{id}"));
        assert_eq!((email, ssn), changes.remove(&id).unwrap_or_else(original));
    }
}
