//! Filling new columns from old ones, and encrypting in place.

use std::sync::{Arc, Mutex};

use sensitive_core::Indexed;
use sensitive_sql::{Problem, Table};

use super::*;

#[tokio::test]
async fn every_row_is_filled_once_and_can_be_found() {
    on_each(async |db| {
        let db = db.with_users(250).await;
        db.run("update users set visits = null where id = 2").await;
        let table = users_from_old().batch_size(125);
        let before = table.status(&db).await.unwrap();
        assert_eq!((before.is_done(), before.rows(), before.plaintext()), (false, 250, 499));
        assert_eq!(before.bad_rows().len(), 20);

        let after = table.rewrite(&db).await.unwrap();
        assert_done(&after);
        assert_eq!((after.written(), after.cells_under(key(1).id())), (250, 499));
        assert_eq!(
            db.values("visits_enc").await[..3],
            [Some(Visits(1000)), None, Some(Visits(3000))]
        );
        let index = Email("USER77@example.com".into()).index().unwrap();
        let found = format!("select id from users where substr(email_enc, 1, 30) = '{index}'");
        assert_eq!(db.texts(&found).await, [Some("77".into())]);

        let cells = db.texts("select email_enc from users order by id").await;
        assert_eq!(table.rewrite(&db.url).await.unwrap().written(), 0);
        assert_eq!(db.texts("select email_enc from users order by id").await, cells);
    })
    .await;
}

#[tokio::test]
async fn only_resync_makes_a_cell_follow_the_old_column() {
    on_each(async |db| {
        let db = db.with_users(3).await;
        users_from_old().rewrite(&db).await.unwrap();
        db.run("update users set email = 'user1@example.com' where id = 1").await;
        db.run("update users set email = null where id = 2").await;

        let status = users_from_old().rewrite(&db).await.unwrap();
        assert_eq!((status.is_done(), status.written(), status.differing()), (false, 0, 2));
        let differs = |id| (id, "email_enc", Problem::Differs);
        assert_eq!(bad_rows(&status), [differs("1"), differs("2")]);

        assert_done(&users_from_old().resync(&db).await.unwrap());
        let expected = [email("user1@example.com"), None, email("User3@example.com")];
        assert_eq!(db.values("email_enc").await, expected);
    })
    .await;
}

#[tokio::test]
async fn an_old_value_that_does_not_fit_is_reported_and_the_rest_of_its_row_is_filled() {
    on_each(async |db| {
        let db = db.with_users(3).await;
        db.run("update users set visits = -987654 where id = 2").await;
        let status = users_from_old().resync(&db).await.unwrap();
        assert_eq!(bad_rows(&status), [("2", "visits_enc", Problem::OldValueDoesNotFit)]);
        assert_eq!((status.unreadable(), status.cells_under(key(1).id())), (1, 5));
        assert!(!format!("{status} {status:?}").contains("987654"));
    })
    .await;
}

#[tokio::test]
async fn plaintext_is_encrypted_in_place_only_for_a_type_that_accepts_it() {
    on_each(async |db| {
        let db = db.with_users(2).await;
        db.run("update users set email_enc = email").await;
        let status = users().rewrite(&db).await.unwrap();
        assert_eq!((status.written(), status.plaintext()), (0, 2));

        let in_place = Table::new("users", "id").column::<OldEmail>("email_enc");
        assert_done(&in_place.rewrite(&db).await.unwrap());
        assert_done(&users().status(&db).await.unwrap());
        assert_eq!(
            db.values("email_enc").await,
            [email("User1@example.com"), email("User2@example.com")]
        );
    })
    .await;
}

#[tokio::test]
async fn a_blob_is_not_taken_for_plaintext() {
    let db = Db::sqlite().await.with_users(1).await;
    db.run("update users set email_enc = x'00ff'").await;
    let table = Table::new("users", "id").column::<OldEmail>("email_enc");
    let status = keys(1, &[]).scope().run(|| table.rewrite(&db)).await.unwrap();
    assert_eq!((status.written(), status.unreadable()), (0, 1));
}

#[tokio::test]
async fn a_status_prints_as_a_table_and_as_json() {
    on_each(async |db| {
        let db = db.with_users(3).await;
        users_from_old().filter("id", 2..).rewrite(&db).await.unwrap();
        let table = users_from_old();
        let status = keys(2, &[1]).scope().run(|| table.status(&db)).await.unwrap();
        let (new, old) = (key(2).id(), key(1).id());
        let expected = format!(
            "users: 3 rows read, 0 written
column      null  plaintext  differing  stale  unreadable  key {new} (first)  key {old}
email_enc      1          1          0      2           0                     0             2
visits_enc     1          1          0      2           0                     0             2
email_enc is not yet copied from the old column at id 1
visits_enc is not yet copied from the old column at id 1
email_enc is not under the first key and index key at id 2, 3
visits_enc is not under the first key and index key at id 2, 3
not done"
        );
        assert_eq!(status.to_string(), expected);

        let json = serde_json::to_value(&status).unwrap();
        assert_eq!(json["done"], false);
        assert_eq!(json["columns"][0]["keys"][old.to_string()], 2);
        let first =
            serde_json::json!({ "id": "1", "column": "email_enc", "problem": "not_copied" });
        assert_eq!(json["bad_rows"][0], first);
    })
    .await;
}

#[tokio::test]
async fn a_spawned_job_reports_its_progress() {
    on_each(async |db| {
        let db = db.with_users(5).await;
        let seen = Arc::new(Mutex::new(Vec::new()));
        let table =
            users_from_old().batch_size(2).pause(std::time::Duration::from_millis(1)).progress({
                let seen = Arc::clone(&seen);
                move |done, total| seen.lock().unwrap().push((done, total))
            });
        let url = db.url.clone();
        let job = keys(1, &[]).scope().run(|| async move { table.rewrite(url).await });
        assert_done(&tokio::spawn(job).await.unwrap().unwrap());
        assert_eq!(*seen.lock().unwrap(), [2, 4, 5, 7, 9, 10].map(|done| (done, 10)));
    })
    .await;
}
