//! Rows that the database will not take, and triggers.

use sensitive_sql::{ErrorKind, Problem, Table};

use super::*;

#[tokio::test]
async fn duplicates_are_reported_and_all_else_is_written() {
    on_each(async |db| {
        let db = db.with_users(40).await;
        let index =
            db.pick("substr(email_enc, 1, 30)", "email_enc(30)", "substr(email_enc, 1, 30)");
        db.run(&format!("create unique index one_each on users ({index})")).await;
        // One in the same batch as its twin, and one in the next.
        db.run("update users set email = 'USER3@example.com' where id in (7, 33)").await;

        let table = users_from_old().batch_size(20);
        for _ in 0..2 {
            let status = table.rewrite(&db).await.unwrap();
            let duplicate = |id| (id, "email_enc", Problem::Duplicate);
            assert_eq!(bad_rows(&status), [duplicate("7"), duplicate("33")]);
            assert_eq!((status.plaintext(), status.cells_under(key(1).id())), (2, 78));
        }
        db.run("delete from users where id in (7, 33)").await;
        assert_done(&table.status(&db).await.unwrap());
    })
    .await;
}

#[tokio::test]
async fn a_duplicate_never_replaces_its_twin() {
    let db = Db::sqlite().await;
    db.run(
        "create table users (id integer primary key, email text, email_enc text,
            email_index text as (substr(email_enc, 1, 30)) unique on conflict replace);
        insert into users (email) values ('a@example.com'), ('A@example.com')",
    )
    .await;
    let table = Table::new("users", "id").column::<Email>("email_enc").from("email");
    let status = keys(1, &[]).scope().run(|| table.rewrite(&db)).await.unwrap();
    assert_eq!(
        (status.rows(), bad_rows(&status)),
        (2, vec![("2", "email_enc", Problem::Duplicate)])
    );
}

#[tokio::test]
async fn a_row_that_a_trigger_refuses_is_reported_without_its_message() {
    on_each(async |db| {
        let db = db.with_users(4).await;
        db.run(db.pick(
            "create function no() returns trigger language plpgsql as 'begin raise ''not %'', old.email; end';
            create trigger no before update on users for each row when (old.id = 1) execute function no()",
            "create trigger no before update on users for each row
                if old.id = 1 then signal sqlstate '45000' set message_text = old.email; end if",
            "create trigger no before update on users when old.id = 1
                begin select raise(abort, 'not User1@example.com'); end",
        ))
        .await;
        let status = users_from_old().rewrite(&db).await.unwrap();
        let refused = |column| ("1", column, Problem::Refused);
        assert_eq!(bad_rows(&status), [refused("email_enc"), refused("visits_enc")]);
        assert_eq!(status.written(), 3);
        assert!(!format!("{status} {status:?}").contains("example.com"));
    })
    .await;
}

#[tokio::test]
async fn a_trigger_overwrites_another_column_only_if_that_is_allowed() {
    on_each(async |db| {
        let db = db.with_users(3).await;
        db.run("alter table users add edits integer default 0").await;
        db.run(db.pick(
            "create function edit() returns trigger language plpgsql as 'begin new.edits = 1; return new; end';
            create trigger edit before update on users for each row execute function edit()",
            "create trigger edit before update on users for each row set new.edits = 1",
            "create trigger edit after update on users begin update users set edits = 1 where id = new.id; end",
        ))
        .await;
        let edited = async || db.texts("select id from users where edits = 1 or email_enc is not null").await.len();

        let error = users_from_old().rewrite(&db).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Trigger);
        assert!(error.to_string().contains("column `edits`"), "{error}");
        assert_eq!(edited().await, 0);

        assert_done(&users_from_old().allow_triggers().rewrite(&db).await.unwrap());
        assert_eq!(edited().await, 3);
    })
    .await;
}
