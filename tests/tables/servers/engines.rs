//! What only one or two of the databases do.

use sensitive_core::{ColumnType, Indexed};
use sensitive_sql::{ErrorKind, Problem, Table};
use sqlx::mysql::MySqlPoolOptions;

use crate::page::{MIGRATE, REFERENCE, sql};
use crate::programs::wait_until;
use crate::shared::*;
use crate::{mariadb, postgres};

async fn keyed(test: impl Future<Output = ()>) {
    keys(1, &[]).scope().run(|| test).await;
}

fn emails() -> Table {
    Table::new("users", "id").column::<Email>("email_enc").from("email")
}

#[tokio::test]
async fn a_narrow_column_fails_the_check_and_is_never_given_a_cut_token() {
    keyed(async {
        for db in [postgres().await, mariadb().await] {
            db.run("create table users (id integer primary key, email text, email_enc varchar(110), small varchar(64), day date)").await;
            db.run(&format!("insert into users (id, email) values (1, 'a@example.com'), (2, '{}')", "a".repeat(60))).await;
            let status = emails().rewrite(&db).await.unwrap();
            assert_eq!((status.written(), bad_rows(&status)), (1, vec![("2", "email_enc", Problem::TooNarrow)]));

            let check = async |name| Table::new("users", "id").column::<Email>(name).check(&db).await.map_err(|it| it.kind());
            assert_eq!(check("email_enc").await, Ok(()));
            assert_eq!(check("small").await, Err(ErrorKind::TooNarrow));
            assert_eq!(check("day").await, Err(ErrorKind::BadTable));

            let long = Email("a".repeat(60)).to_cell().unwrap();
            db.run(&format!("update users set email_enc = '{long:.110}' where id = 2")).await;
            assert_eq!(check("email_enc").await, Err(ErrorKind::TooNarrow));
            assert_eq!(emails().filter("id", "1 or 1").status(&db).await.unwrap_err().kind(), ErrorKind::BadTable);
        }
    })
    .await;
}

#[tokio::test]
async fn mariadb_outside_strict_mode_loses_nothing() {
    keyed(async {
        let db = mariadb().await;
        db.run(
            "create table users (id integer primary key, email text, email_enc varchar(110), was json,
                profile text character set latin1, updated_at datetime default '2020-02-02' on update now())",
        )
        .await;
        let profile = r#"'{"city": "東京", "phone": "555"}'"#;
        db.run(&format!("insert into users (id, email, was) values (1, 'a@example.com', {profile}), (2, repeat('a', 60), null)")).await;
        let lax = MySqlPoolOptions::new().after_connect(|connection, _| {
            Box::pin(async { sqlx::query("set sql_mode = ''").execute(connection).await.map(drop) })
        });
        let lax = lax.connect(&db.url).await.unwrap();

        let status = emails().column::<Profile>("profile").from("was").rewrite(&lax).await.unwrap();
        assert_eq!(bad_rows(&status), [("2", "email_enc", Problem::TooNarrow), ("1", "profile", Problem::TooNarrow)]);
        assert_eq!(db.values("email_enc").await, [email("a@example.com"), None]);
        assert_eq!(db.texts("select distinct updated_at from users").await, [Some("2020-02-02 00:00:00".into())]);
        assert_eq!(emails().check(&lax).await.unwrap_err().kind(), ErrorKind::TooNarrow);
    })
    .await;
}

#[tokio::test]
async fn a_job_holds_no_row_while_it_waits_for_another() {
    keyed(async {
        for db in [postgres().await, mariadb().await] {
            let (db, table) = (db.with_users(8).await, users_from_old());
            let held = db.begin("update users set visits = 5 where id = 6").await;
            let service = async {
                let written = "select id from users where email_enc is not null";
                wait_until("the rows before it are free", async || {
                    db.texts(written).await.len() == 5
                })
                .await;
                held.commit().await;
            };
            assert_done(&tokio::join!(table.rewrite(&db), service).0.unwrap());
            assert_eq!(db.values("visits_enc").await[5], Some(Visits(5)));
        }
    })
    .await;
}

#[tokio::test]
async fn a_lost_connection_is_an_error_and_a_rerun_finishes() {
    keyed(async {
        for db in [postgres().await, mariadb().await] {
            let (db, table) = (db.with_users(9).await, users_from_old().batch_size(1));
            let held = db.begin("update users set visits = 5 where id = 6").await;
            let cut = async {
                let waiting = db.pick(
                    "select pid from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'",
                    "select id from information_schema.processlist where db = database() and info like '%`id` = cast%' and info not like '%processlist%' and time_ms > 500",
                    "",
                );
                wait_until("the job waits", async || !db.texts(waiting).await.is_empty()).await;
                let id = db.texts(waiting).await.remove(0).unwrap();
                db.run(&db.pick(format!("select pg_terminate_backend({id})"), format!("kill {id}"), String::new())).await;
            };
            let error = tokio::join!(table.rewrite(&db.url), cut).0.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Database);
            held.commit().await;

            let status = table.rewrite(&db.url).await.unwrap();
            assert_eq!((status.is_done(), status.written()), (true, 4));
        }
    })
    .await;
}

#[tokio::test]
async fn an_error_of_postgres_is_given_by_its_code() {
    keyed(async {
        let db = postgres().await.with_users(1).await;
        db.run(
            "create function no() returns trigger language plpgsql
                as 'begin raise ''not %'', old.email using errcode = ''42501''; end';
            create trigger no before update on users for each row execute function no()",
        )
        .await;
        let error = format!("{:?}", users_from_old().rewrite(&db).await.unwrap_err());
        assert!(error.contains("42501") && !error.contains("example.com"), "{error}");
    })
    .await;
}

#[tokio::test]
async fn rows_that_a_policy_hides_are_never_called_done() {
    keyed(async {
        let (db, role) = (postgres().await.with_users(2).await, Db::fresh_name());
        db.run(&format!(
            "create role {role} login; grant select on users to {role}; alter table users enable row level security"
        ))
        .await;
        let error = users_from_old().status(db.url.replace("postgres@", &format!("{role}@"))).await.unwrap_err();
        assert!(error.to_string().contains("row-level security"), "{error}");
    })
    .await;
}

#[tokio::test]
async fn a_partitioned_table_in_another_schema_is_rewritten() {
    keyed(async {
        let db = postgres().await;
        db.run(
            "create schema app; create domain app.id as bigint; create domain app.code as varchar(64);
            create table app.users (id app.id, part int, email text, email_enc text, small app.code, primary key (id, part))
                partition by list (part);
            create table app.even partition of app.users for values in (0);
            create table app.odd partition of app.users for values in (1);
            insert into app.users select n, n % 2, n || '@example.com' from generate_series(1, 7) n",
        )
        .await;
        let table = Table::new("app.users", "id").column::<Email>("email_enc").from("email").batch_size(2);
        let status = table.rewrite(&db).await.unwrap();
        assert_eq!((status.is_done(), status.written()), (true, 7));
        assert_eq!(table.column::<Email>("small").check(&db).await.unwrap_err().kind(), ErrorKind::TooNarrow);
    })
    .await;
}

#[tokio::test]
async fn the_references_sql_guards_and_indexes_a_column() {
    on_each(async |db| {
        let blocks = sql(REFERENCE, "Other columns");
        db.run("create table users (id integer primary key, email text)").await;
        db.run("insert into users values (1, 'a@example.com'), (2, 'A@example.com'), (3, 'b@example.com')").await;
        db.run(blocks[0]).await;
        assert!(db.refuses("update users set ssn_enc = email").await);

        if db.engine == Engine::Postgres {
            db.run("alter table users add email_enc text").await;
            assert_done(&emails().rewrite(&db).await.unwrap());
            let twins = db.texts(sql(REFERENCE, "Limits")[0]).await;
            assert!(twins == [Some("{1,2}".into())] || twins == [Some("{2,1}".into())]);

            // The guide's way out when its unique index cannot be made.
            let create_index = sql(MIGRATE, "3.")[0];
            assert!(db.finds_a_duplicate(create_index).await);
            db.run("drop index users_email_enc; delete from users where id = 2").await;
            db.run(create_index).await;
            return assert!(db.finds_a_duplicate("insert into users (id, email_enc) select 4, email_enc from users where id = 1").await);
        }
        db.run(blocks[db.pick(0, 1, 2)]).await;
        assert!(db.refuses("update users set email_enc = email where id = 3").await);
        assert_eq!(bad_rows(&emails().rewrite(&db).await.unwrap()), [("2", "email_enc", Problem::Duplicate)]);

        let index = Email("B@example.com".into()).index().unwrap();
        let indexed = db.pick("", "email_index", "substr(email_enc, 1, 30)");
        let search = format!("select id from users where {indexed} = '{index}'");
        assert_eq!(db.texts(&search).await, [Some("3".into())]);
        let plan = db.printed(&format!("explain {} {search}", db.pick("", "", "query plan"))).await;
        assert!(plan.contains(db.pick("", "const users_email_enc users_email_enc", "USING INDEX users_email_enc")), "{plan}");
    })
    .await;
}
