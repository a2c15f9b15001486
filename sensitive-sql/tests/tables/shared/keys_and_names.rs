//! Paging by every kind of key, names that look like SQL, and tables that cannot serve.

use sensitive_sql::{ErrorKind, Table};

use super::*;

const UUIDS: [&str; 4] = [
    "ffffffff-0000-1000-8000-000000000001",
    "00000000-ffff-1fff-8000-000000000002",
    "80000000-0000-4000-bfff-ffffffffffff",
    "0a000000-0000-4000-8000-000000000000",
];

#[tokio::test]
async fn paging_meets_each_row_once_for_every_kind_of_key() {
    on_each(async |db| {
        let list = |keys: &[&str]| keys.iter().map(|key| key.to_string()).collect::<Vec<_>>();
        // Neighbours that a float merges, and texts whose order depends on the collation.
        let integers = list(&[
            "-9223372036854775808",
            "9",
            "10",
            "9223372036854775806",
            "9223372036854775807",
        ]);
        let texts = list(&["''", "'a'", "'B'", "'é'", "'z'", "'10'", "'9'", "'it''s'", "'_'"]);
        let uuids = UUIDS.map(|uuid| format!("'{uuid}'")).to_vec();
        let bytes = UUIDS.map(|uuid| uuid.replace('-', ""));
        let bytes = bytes
            .map(|hex| db.pick(format!(r"'\x{hex}'"), format!("x'{hex}'"), format!("x'{hex}'")));
        let collated = db.pick(
            r#"text collate "und-x-icu""#,
            "varchar(9) character set latin1 collate latin1_german1_ci",
            "text collate nocase",
        );
        let mut kinds = vec![
            ("bigint", integers),
            ("varchar(9)", texts.clone()),
            ("char(9)", texts.clone()),
            (collated, texts),
            (db.pick("uuid", "uuid", "text"), uuids),
            (db.pick("bytea", "binary(16)", "blob"), bytes.to_vec()),
        ];
        if db.engine == Engine::MariaDb {
            kinds.push((
                "bigint unsigned",
                list(&["0", "18446744073709551614", "18446744073709551615"]),
            ));
        }

        for (kind, keys) in kinds {
            db.run(&format!(
                "create table users (id {kind} not null primary key, email text, email_enc text)"
            ))
            .await;
            let rows = keys
                .iter()
                .enumerate()
                .map(|(at, key)| format!("({key}, 'u{at}@example.com', null)"));
            db.run(&format!("insert into users values {}", rows.collect::<Vec<_>>().join(", ")))
                .await;
            for size in [1, 3] {
                db.run("update users set email_enc = null").await;
                let table = Table::new("users", "id").column::<Email>("email_enc").from("email");
                let status = table.batch_size(size).rewrite(&db).await.unwrap();
                assert_done(&status);
                assert_eq!([status.rows(), status.written()], [keys.len() as u64; 2]);
            }
            db.run("drop table users").await;
        }
    })
    .await;
}

#[tokio::test]
async fn filters_take_values_and_ranges() {
    on_each(async |db| {
        let db = db.with_users(9).await;
        let rows = async |table: Table| table.batch_size(2).status(&db).await.map(|it| it.rows());
        assert_eq!(rows(users().filter("id", 3..6)).await, Ok(3));
        assert_eq!(rows(users().filter("id", ..=4_u64).filter("visits", 2000..)).await, Ok(3));
        assert_eq!(rows(users().filter("email", "User7@example.com")).await, Ok(1));
        assert_eq!(rows(users().filter("email", "' or ''='")).await, Ok(0));

        users_from_old().filter("id", 3..=4).rewrite(&db).await.unwrap();
        let filled = db.texts("select id from users where email_enc is not null order by id").await;
        assert_eq!(filled, [Some("3".into()), Some("4".into())]);
    })
    .await;
}

#[tokio::test]
async fn names_stay_names() {
    on_each(async |db| {
        let schema = db.pick("public", db.url.rsplit('/').next().unwrap(), "main");
        db.run(
            r#"create table "My.""Users; --" ("order" integer primary key, "e-mail ?" text, "new $1" text);
            insert into "My.""Users; --" values (1, 'a@example.com', null), (2, 'b@example.com', null)"#,
        )
        .await;
        let name = db.pick(r#""My.""Users; --""#, "`My.``Users; --`", r#""My.""Users; --""#);
        for name in [name.into(), format!("{schema}.{name}")] {
            let table = Table::new(name, "order").column::<Email>(r#""new $1""#).from("e-mail ?");
            let status = table.rewrite(&db).await.unwrap();
            assert_eq!((status.is_done(), status.cells_under(key(1).id())), (true, 2));
        }
    })
    .await;
}

#[tokio::test]
async fn a_table_that_cannot_serve_is_an_error_that_says_why() {
    on_each(async |db| {
        let db = db.with_users(2).await;
        db.run("update users set visits = null where id = 1").await;
        let emails = |table, key| Table::new(table, key).column::<Email>("email_enc");
        for (table, cause) in [
            (emails("users; drop table users", "id"), "does not exist"),
            (emails("users", "id = id"), "column `id = id`: it does not exist"),
            (emails("users", "visits"), "it is NULL or the same in some rows"),
            (emails("users", "email").from("email"), "already named as the key"),
            (emails("users", "id").from("email_enc"), "cannot replace itself"),
            (emails("users", "id").from("email").from("visits"), "`from` must follow"),
            (Table::new("users", "id").from("email"), "`from` must follow"),
            (users().column::<Email>("email_enc"), "already named"),
            (users().filter("tenant", 1), "column `tenant`: it does not exist"),
            (users().batch_size(0), "at least 1"),
            (Table::new("users", "id"), "at least one `column`"),
        ] {
            let error = table.rewrite(&db).await.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::BadTable, "{error}");
            assert!(error.to_string().contains(cause), "{error}");
        }
    })
    .await;
}

#[tokio::test]
async fn a_bad_url_is_not_quoted() {
    for url in ["oracle://scott:tiger@db", "sqlite:db?password=tiger", "tiger"] {
        let table = users();
        let error = keys(1, &[]).scope().run(|| table.status(url)).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Database);
        assert!(!format!("{error:?}").contains("tiger"), "{error}");
    }
}
