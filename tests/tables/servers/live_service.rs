//! The manual's migration and rotations, step by step, under requests that never stop.

use std::ops::Range;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use sensitive_core::Keyring;
use sensitive_sql::Table;

use crate::page::{MIGRATE, ROTATE, shell, sql};
use crate::programs::{Database, Running, example, finish, succeed, wait_until};
use crate::running_service::{FIRST_KEYS, Keys, Service, command};
use crate::shared::{Db, Email, OldEmail, assert_done, key, keys};
use crate::traffic::{Traffic, User};

const ROWS: i64 = 1300;

/// The old users who make requests. There are some in each batch of a job.
const ACTIVE: [Range<i64>; 3] = [480..520, 980..1020, 1260..1300];

/// A user who makes none, in the middle of the second batch.
const IDLE: i64 = 1100;

const OLD_TABLE: &str = "
    create table users (id bigint generated always as identity primary key, plan text not null,
        email text not null, ssn text, dob date not null, updated_at timestamptz not null default '2020-02-02');
    create unique index users_email on users (lower(email));
    create function set_updated_at() returns trigger language plpgsql
        as 'begin new.updated_at = now(); return new; end';
    create trigger touch before update on users for each row execute function set_updated_at();";

/// What the old addresses, numbers and dates have in them.
const VALUES: [&str; 3] = ["example.com", "078-05-", "1931-01-"];

async fn old_table() -> Database {
    let db = Database::create(&Db::fresh_name()).await;
    let row = |User { plan, email, ssn, dob, .. }| {
        format!("{plan}\t{email}\t{}\t{dob}\n", ssn.as_deref().unwrap_or(r"\N"))
    };
    let rows: String = (1..=ROWS).map(User::old).map(row).collect();
    db.script(&format!(
        "{OLD_TABLE}\ncopy users (plan, email, ssn, dob) from stdin;\n{rows}\\.\nanalyze users;"
    ));
    db
}

fn run_step(db: &Database, step: &str) {
    sql(MIGRATE, step).into_iter().for_each(|block| db.script(block));
}

/// Which of the values are in a dump, in the planner's statistics and in the table's file.
fn exposed(db: &Database) -> [Vec<&'static str>; 3] {
    db.script("checkpoint");
    let statistics = db.rows("select * from pg_stats where tablename like 'users%'");
    let file =
        db.rows("select encode(pg_read_binary_file(pg_relation_filepath('users')), 'escape')");
    [db.dump(), statistics, file]
        .map(|text| VALUES.into_iter().filter(|it| text.contains(it)).collect())
}

/// Whether a backup that is taken now needs keys 1 and 2, by the manual's command.
fn backup_needs(db: &Database) -> [bool; 2] {
    let folder = env::temp_dir().join(Db::fresh_name());
    fs::create_dir(&folder).unwrap();
    succeed(Command::new("pg_dump").args(["-Fc", "-fbackup.dump", &db.url]).current_dir(&folder));
    let ours = example("sensitive");
    let ours = Path::new(ours.get_program()).parent().unwrap().display();
    let count = format!("PATH='{ours}':$PATH; {}", shell(ROTATE, "Before you destroy")[0]);
    let counts = succeed(Command::new("sh").args(["-c", &count]).current_dir(&folder));
    fs::remove_dir_all(folder).unwrap();
    [1, 2].map(|seed| counts.contains(&key(seed).id().to_string()))
}

/// Kills a job when it is halfway, where it is made to wait for a row.
async fn kill_halfway(db: &Database, job: &mut Command) {
    let mut holder = db.pool.begin().await.unwrap();
    let hold = sqlx::query_scalar("select pg_backend_pid() from users where id = $1 for update");
    let pid: i32 = hold.bind(IDLE).fetch_one(&mut *holder).await.unwrap();
    let job = Running(job.stdout(Stdio::null()).spawn().unwrap());
    wait_until("the job waits for the row", async || {
        let waits = "select exists (select from pg_stat_activity
            where $1 = any(pg_blocking_pids(pid)) and query not like '%lock_timeout%')";
        sqlx::query_scalar(waits).bind(pid).fetch_one(&db.pool).await.unwrap()
    })
    .await;
    drop(job);
    holder.rollback().await.unwrap();
}

async fn migrate(db: &Database, traffic: &mut Traffic) {
    let file = || db.rows("select pg_relation_filepath('users')");
    let before = file();
    db.script(sensitive_sql::POSTGRES_DOMAIN);
    run_step(db, "1.");
    assert_eq!(file(), before, "the table was copied");

    let resync = || command(db, FIRST_KEYS, "resync");
    traffic.deploy(Service::of_step(db, 2));
    kill_halfway(db, &mut resync()).await;
    assert_ne!(db.rows("select count(*) from users where email_enc is null"), "0\n");
    succeed(&mut resync());
    run_step(db, "3.");
    traffic.deploy(Service::of_step(db, 4));

    // All the way back, where requests leave the new columns behind, and forward again.
    traffic.deploy(Service::of_step(db, 2));
    db.script("drop index concurrently users_email_enc");
    traffic.deploy(Service::of_step(db, 0));
    traffic.deploy(Service::of_step(db, 2));
    succeed(&mut resync());
    run_step(db, "3.");
    traffic.deploy(Service::of_step(db, 4));

    run_step(db, "5.");
    traffic.deploy(Service::of_step(db, 5));
    run_step(db, "6.");
    traffic.go_on();
}

/// Takes the keys of steps 1, 2 and 4.
async fn rotate(db: &Database, traffic: &mut Traffic, [old_first, new_first, new]: [Keys; 3]) {
    let is_proved = || finish(&mut command(db, new, "status")).0;
    traffic.deploy(Service::start(db, old_first));
    traffic.deploy(Service::start(db, new_first));
    kill_halfway(db, &mut command(db, new_first, "rewrite")).await;
    assert!(!is_proved());

    // A rollback puts old tokens in rows that the job had passed.
    traffic.deploy(Service::start(db, old_first));
    traffic.deploy(Service::start(db, new_first));
    succeed(&mut command(db, new_first, "rewrite"));
    assert!(is_proved());
    traffic.deploy(Service::start(db, new));
}

async fn stored_users(db: &Database, keys: Keyring) -> Vec<User> {
    let select =
        sqlx::query_as("select id, plan, email_enc, ssn_enc, dob_enc from users order by id");
    let rows: Vec<(i64, String, String, Option<String>, String)> =
        select.fetch_all(&db.pool).await.unwrap();
    let open = |label, cell: String| keys.field(label).decrypt::<String>(&cell).unwrap();
    let user = |(id, plan, email, ssn, dob): (_, _, _, Option<String>, _)| User {
        id,
        plan,
        email: open("user.email", email),
        ssn: ssn.map(|ssn| open("user.ssn", ssn)),
        dob: open("user.dob", dob),
    };
    rows.into_iter().map(user).collect()
}

#[tokio::test]
async fn a_table_is_encrypted_and_both_keys_are_rotated_and_no_request_notices() {
    let db = old_table().await;
    assert_eq!(exposed(&db), [&VALUES[..], &VALUES[..], &VALUES[..2]]);
    let mut traffic = Traffic::start(Service::of_step(&db, 0), &ACTIVE);
    traffic.go_on();

    migrate(&db, &mut traffic).await;
    assert_eq!(exposed(&db), [[""; 0]; 3]);
    assert_eq!(backup_needs(&db), [true, false]);
    rotate(&db, &mut traffic, [Keys(&[1, 2], &[100]), Keys(&[2, 1], &[100]), Keys(&[2], &[100])])
        .await;
    assert_eq!(backup_needs(&db), [false, true]);
    // The manual says that a unique index cannot part simultaneous sign-ups under two index keys.
    traffic.race_sign_ups(false);
    rotate(
        &db,
        &mut traffic,
        [Keys(&[2], &[100, 101]), Keys(&[2], &[101, 100]), Keys(&[2], &[101])],
    )
    .await;
    traffic.race_sign_ups(true);

    let (mut expected, log) = traffic.finish();
    let idle: Vec<_> = (1..=ROWS).filter(|id| !ACTIVE.iter().any(|ids| ids.contains(id))).collect();
    expected.extend(idle.iter().copied().map(User::old));
    expected.sort_by_key(|user| user.id);
    assert!(
        stored_users(&db, Keyring::new(key(2))).await == expected,
        "a row was lost, added or changed"
    );

    let touched = "select count(*) from users where id = any($1) and updated_at <> '2020-02-02'";
    assert_eq!(
        sqlx::query_scalar::<_, i64>(touched).bind(idle).fetch_one(&db.pool).await.unwrap(),
        0
    );
    assert_eq!(exposed(&db), [[""; 0]; 3]);
    assert!(log.contains("signed up"));
    assert!(!["ERROR", "New", "078-05-", "1931-"].iter().any(|it| log.contains(it)), "{log}");
}

#[tokio::test]
async fn a_service_that_can_stop_encrypts_in_place() {
    let db = old_table().await;
    db.script(sensitive_sql::POSTGRES_DOMAIN);
    db.script(sql(MIGRATE, "1.")[1]);
    let scope = keys(1, &[]).scope();
    let during = Table::new("users", "id").column::<OldEmail>("email");
    assert_done(&scope.run(|| during.rewrite(&db.pool)).await.unwrap());
    assert!(!exposed(&db)[1].contains(&"example.com"), "the statistics were not taken again");

    run_step(&db, "If your service can stop");
    let after = Table::new("users", "id").column::<Email>("email");
    assert_done(&scope.run(|| after.status(&db.pool)).await.unwrap());
    assert!(!exposed(&db).concat().contains(&"example.com"));
}
