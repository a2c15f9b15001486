//! A service that writes a row between the job's read and its update.

use std::cell::Cell;
use std::time::Duration;

use sensitive_core::{ColumnType, Deserialize, Sensitive, Serialize};
use sensitive_sql::{Status, Table};

use super::*;

thread_local!(static HAS_READ: Cell<bool> = const { Cell::new(false) });

/// An address that tells the test when the job has read it.
#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx), index(ignore_case))]
struct Watched(#[encrypt(at_rest, label = "user.email")] Signal);

#[derive(Serialize)]
#[serde(transparent)]
struct Signal(String);

impl<'de> serde::Deserialize<'de> for Signal {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        HAS_READ.set(true);
        <String as serde::Deserialize>::deserialize(input).map(Self)
    }
}

fn watched() -> Table {
    Table::new("users", "id").column::<Watched>("email_enc")
}

async fn until(mut holds: impl AsyncFnMut() -> bool) {
    for _ in 0..3000 {
        if holds().await {
            return;
        }
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
    panic!("gave up waiting");
}

/// Commits `change` only when the job has read the rows as they were before it.
async fn race(
    db: &Db,
    change: &str,
    job: impl Future<Output = Result<Status, sensitive_sql::Error>>,
) -> Status {
    let held = db.begin(change).await;
    HAS_READ.set(false);
    let service = async {
        until(async || HAS_READ.get()).await;
        held.commit().await;
    };
    tokio::join!(job, service).0.unwrap()
}

#[tokio::test]
async fn a_backfill_follows_a_change_that_the_collation_would_hide() {
    on_each(async |db| {
        let db = db.with_users(3).await;
        let table = watched().from("email");
        for changed in ["USER2@example.com", "USER2@example.com "] {
            db.run("update users set email_enc = null").await;
            let change = format!("update users set email = '{changed}' where id = 2");
            assert_done(&race(&db, &change, table.rewrite(&db)).await);
            assert_eq!(db.values("email_enc").await[1], email(changed));
        }
    })
    .await;
}

#[tokio::test]
async fn a_resync_keeps_what_was_written_to_both_columns_meanwhile() {
    on_each(async |db| {
        let (db, table) = (db.with_users(3).await, watched().from("email"));
        table.rewrite(&db).await.unwrap();
        db.run("update users set email = 'earlier@example.com' where id = 2").await;
        let cell = Email("later@example.com".into()).to_cell().unwrap();
        let change = format!(
            "update users set email = 'later@example.com', email_enc = '{cell}' where id = 2"
        );
        assert_done(&race(&db, &change, table.resync(&db)).await);
        assert_eq!(db.values("email_enc").await[1], email("later@example.com"));
    })
    .await;
}

#[tokio::test]
async fn a_rotation_keeps_an_update_a_null_and_a_deletion() {
    on_each(async |db| {
        let (db, table) = (db.with_users(4).await, watched());
        users_from_old().rewrite(&db).await.unwrap();
        // Under the old key, as from an instance that was rolled back.
        let cell = Email("later@example.com".into()).to_cell().unwrap();
        let change = format!(
            "update users set email_enc = '{cell}' where id = 1; update users set email_enc = null where id = 2;
            delete from users where id = 3"
        );
        assert_done(&keys(2, &[1]).scope().run(|| race(&db, &change, table.rewrite(&db))).await);
        let values = keys(2, &[]).scope().run(|| db.values("email_enc")).await;
        assert_eq!(values, [email("later@example.com"), None, email("User4@example.com")]);
    })
    .await;
}
