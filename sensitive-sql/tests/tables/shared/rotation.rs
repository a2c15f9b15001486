//! Moving cells to another key or index key.

use sensitive_core::{ColumnType, Deserialize, Keyring, Sensitive, Serialize};
use sensitive_sql::{Problem, Table};

use super::*;

#[tokio::test]
async fn cells_move_to_the_first_key_and_keep_their_index() {
    on_each(async |db| {
        let (db, table) = (db.with_users(5).await, users());
        users_from_old().rewrite(&db).await.unwrap();
        let indexes =
            async || db.texts("select substr(email_enc, 1, 30) from users order by id").await;
        let before = indexes().await;

        // With the keys in the wrong order nothing moves, and the new key alone shows it.
        let unmoved = keys(1, &[2]).scope().run(|| table.rewrite(&db)).await.unwrap();
        assert_eq!((unmoved.written(), unmoved.cells_under(key(1).id())), (0, 10));
        let lost = keys(2, &[]).scope().run(|| table.rewrite(&db)).await.unwrap();
        assert_eq!(
            (lost.is_done(), lost.unreadable(), lost.cells_under(key(1).id())),
            (false, 10, 10)
        );

        let moved = keys(2, &[1]).scope().run(|| table.rewrite(&db)).await.unwrap();
        assert_eq!((moved.cells_under(key(1).id()), moved.cells_under(key(2).id())), (0, 10));
        let from_old = users_from_old();
        assert_done(&keys(2, &[]).scope().run(|| from_old.status(&db)).await.unwrap());
        assert_eq!(indexes().await, before);
    })
    .await;
}

#[tokio::test]
async fn indexes_move_to_the_first_index_key() {
    on_each(async |db| {
        let (db, table) = (db.with_users(3).await, users());
        users_from_old().rewrite(&db).await.unwrap();
        let new = Keyring::new(key(1)).with_index_key(key(101));
        let both = new.clone().with_old_index_key(key(100)).scope();
        assert_eq!(both.run(|| table.status(&db)).await.unwrap().stale(), 3);
        both.run(|| table.check(&db)).await.unwrap();
        both.run(|| table.rewrite(&db)).await.unwrap();
        assert_done(&new.scope().run(|| table.status(&db)).await.unwrap());
    })
    .await;
}

#[tokio::test]
async fn a_deterministic_column_is_found_under_the_new_key() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column)]
    struct Code(#[encrypt(at_rest, deterministic, label = "user.code")] u32);

    on_each(async |db| {
        let db = db.with_users(3).await;
        let table = Table::new("users", "id").column::<Code>("visits_enc").from("visits");
        table.rewrite(&db).await.unwrap();
        assert_done(&keys(2, &[1]).scope().run(|| table.rewrite(&db)).await.unwrap());
        let cell = keys(2, &[]).scope().run(|| async { Code(2000).to_cell() }).await.unwrap();
        let found = db.texts(&format!("select id from users where visits_enc = '{cell}'")).await;
        assert_eq!(found, [Some("2".into())]);
    })
    .await;
}

#[tokio::test]
async fn a_damaged_cell_is_reported_and_never_overwritten() {
    on_each(async |db| {
        let db = db.with_users(3).await;
        let table = users_from_old();
        table.rewrite(&db).await.unwrap();
        db.run("update users set email_enc = visits_enc where id = 2").await;
        let damaged = db.texts("select email_enc from users where id = 2").await;

        let status = keys(2, &[1]).scope().run(|| table.resync(&db)).await.unwrap();
        assert_eq!(bad_rows(&status), [("2", "email_enc", Problem::Unreadable)]);
        assert_eq!(status.cells_under(key(2).id()), 5);
        assert_eq!(db.texts("select email_enc from users where id = 2").await, damaged);
    })
    .await;
}

#[tokio::test]
async fn json_keeps_the_members_that_its_type_does_not_know() {
    on_each(async |db| {
        for json in db.pick(&["json", "jsonb", "text"][..], &["json", "text"], &["text"]) {
            let profile = Profile { city: "Zürich".into(), phone: "555-0123".into() };
            let cell =
                profile.to_cell().unwrap().replacen('{', r#"{ "added":  [1.50, "later"], "#, 1);
            db.run(&format!("create table users (id integer primary key, profile {json})")).await;
            db.run(&format!("insert into users values (1, '{cell}'), (2, null)")).await;

            let table = Table::new("users", "id").column::<Profile>("profile");
            let status = keys(2, &[1]).scope().run(|| table.rewrite(&db)).await.unwrap();
            assert_eq!((status.is_done(), status.written()), (true, 1));
            assert_eq!(
                keys(2, &[]).scope().run(|| db.values("profile")).await,
                [Some(profile), None]
            );
            let cell = db.texts("select profile from users where id = 1").await.remove(0).unwrap();
            assert!(cell.contains("1.50") && cell.contains("later"), "{cell}");
            db.run("drop table users").await;
        }
    })
    .await;
}

#[tokio::test]
async fn each_tenant_is_rewritten_under_its_own_keys() {
    on_each(async |db| {
        // The same id and the same address in both tenants.
        db.run(
            "create table users (tenant varchar(9), id integer, email text, email_enc text,
                primary key (tenant, id))",
        )
        .await;
        db.run("insert into users values ('acme', 1, 'a@example.com', null), ('zeta', 1, 'a@example.com', null)").await;
        let table = Table::new("users", "id").column::<Email>("email_enc").from("email");
        assert!(table.status(&db).await.unwrap_err().to_string().contains("the same in some rows"));

        for (tenant, seed) in [("acme", 3), ("zeta", 4)] {
            let (scope, table) = (keys(seed, &[]).scope().bind(tenant), table.clone().filter("tenant", tenant));
            let status = scope.run(|| table.rewrite(&db)).await.unwrap();
            assert_eq!((status.is_done(), status.rows(), status.written()), (true, 1, 1));
            let unbound = keys(seed, &[]).scope().bind("other").run(|| table.status(&db)).await;
            assert_eq!(unbound.unwrap().unreadable(), 1);
        }
    })
    .await;
}
