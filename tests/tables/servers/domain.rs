//! PostgreSQL's type `encrypted`, through each library.
//!
//! `query!` is checked against `.sqlx`. After a change to one, make the table in a database and
//! build once with `DATABASE_URL` set to it, `SQLX_OFFLINE=false`, and `SQLX_OFFLINE_DIR` set to
//! that folder.

use std::fmt::Display;

use sensitive_core::{Deserialize, Indexed, Sensitive, Serialize};
use sqlx::AssertSqlSafe;

use crate::programs::Database;
use crate::shared::{Db, keys};

#[derive(Serialize, Deserialize, Sensitive, Clone, PartialEq)]
#[sensitive(debug, column(sqlx, diesel, sea_orm), index(ignore_case))]
pub struct Name(#[encrypt(at_rest, label = "user.name")] String);

fn name(text: &str) -> Name {
    Name(text.into())
}

async fn on_a_table(test: impl AsyncFnOnce(&Database)) {
    let db = Database::create(&Db::fresh_name()).await;
    db.execute(sensitive_sql::POSTGRES_DOMAIN).await;
    db.execute(
        "create table users (id integer primary key); alter table users add name encrypted;
        create unique index users_name on users (substr(name, 1, 30))",
    )
    .await;
    keys(1, &[]).scope().run(|| test(&db)).await;
}

#[track_caller]
fn assert_plaintext_refused<T>(result: Result<T, impl Display>) {
    let error = result.err().expect("plaintext was stored").to_string();
    assert!(error.contains("bind_the_column_type") && !error.contains("Maria"), "{error}");
}

#[track_caller]
fn assert_comparison_refused<T>(result: Result<T, impl Display>) {
    let error = result.err().expect("the tokens were compared").to_string();
    assert!(error.contains("compare substr(column, 1, 30)"), "{error}");
}

async fn add_maria(db: &Database) {
    let insert = sqlx::query("insert into users values (1, $1)").bind(name("Maria"));
    insert.execute(&db.pool).await.unwrap();
}

async fn assert_guarded(db: &Database) {
    let find = sqlx::query_scalar("select name from users where substr(name, 1, 30) = $1");
    let found: Name = find.bind(name("MARIA").index().unwrap()).fetch_one(&db.pool).await.unwrap();
    assert_eq!(found, name("Maria"));

    let long = "Maria".repeat(12);
    for plaintext in [
        "Maria",
        "",
        "enc1_Maria",
        &format!("enc1_ {long}"),
        &format!("enc1x{long}"),
        &format!("ix1_{long}"),
    ] {
        let update = sqlx::query("update users set name = $1").bind(plaintext);
        assert_plaintext_refused(update.execute(&db.pool).await);
    }
    let operators = [
        "=",
        "<>",
        "!=",
        "<",
        "<=",
        ">",
        ">=",
        "like",
        "not like",
        "ilike",
        "not ilike",
        "~",
        "!~*",
        "^@",
    ];
    let others = [
        "name between $1 and $1",
        "name in ($1, $1)",
        "name not in ($1, $1)",
        "name = any(array[$1])",
        "name is distinct from $1",
        "$1 <> name",
        "name = name",
        "lower(name) = lower($1)",
    ];
    for test in operators
        .map(|operator| format!("name {operator} $1"))
        .into_iter()
        .chain(others.map(Into::into))
    {
        let delete = sqlx::query(AssertSqlSafe(format!("delete from users where {test}")));
        assert_comparison_refused(delete.bind(name("Maria")).execute(&db.pool).await);
    }
    // A literal is taken to be of the column's type.
    assert_plaintext_refused(
        sqlx::query("delete from users where name <> 'Maria'").execute(&db.pool).await,
    );
    assert_eq!(db.rows("select count(*) from users where name is not null"), "1\n");
}

#[tokio::test]
async fn sqlx_is_guarded_before_and_after_a_dump_is_restored() {
    on_a_table(async |db| {
        add_maria(db).await;
        assert_guarded(db).await;
        db.script("call add_encrypted('users', 'Odd name; --'); call add_encrypted('public.users', 'more')");
        assert_guarded(db).await;

        let restored = Database::create(&Db::fresh_name()).await;
        restored.script(&format!("\\o /dev/null\n{}", db.dump()));
        assert_guarded(&restored).await;
        assert_plaintext_refused(sqlx::query("update users set more = 'Maria'").execute(&restored.pool).await);
    })
    .await;
}

#[tokio::test]
async fn other_columns_compare_and_use_their_indexes_as_before() {
    on_a_table(async |db| {
        db.script(
            "create domain code as text;
            create table others (t text, v varchar(9), c char(3), n name, d code);
            insert into others values ('a', 'a', 'a', 'a', 'a'); create index on others (v)",
        );
        let sides = ["t", "v", "c", "n", "d", "'a'"];
        let pairs = sides.iter().flat_map(|left| {
            sides.map(|right| format!("{left} = {right} and lower({left}) <= {right}"))
        });
        let all = pairs.collect::<Vec<_>>().join(" and ");
        assert_eq!(
            db.rows(&format!("select count(*) from others where {all} and v like 'a'")),
            "1\n"
        );
        let plan =
            db.rows("set enable_seqscan = off; explain select from others where v in ('a', 'b')");
        assert!(plan.contains("Index Cond"), "{plan}");
    })
    .await;
}

#[tokio::test]
async fn checked_queries_are_guarded() {
    on_a_table(async |db| {
        let (maria, pool) = (name("Maria"), &db.pool);
        sqlx::query!("insert into users values (1, $1)", &maria as &Name)
            .execute(pool)
            .await
            .unwrap();
        let index = maria.index().unwrap();
        let find = sqlx::query!(
            r#"select name as "name!: Name" from users where substr(name, 1, 30) = $1"#,
            index
        );
        assert_eq!(find.fetch_one(pool).await.unwrap().name, maria);

        assert_plaintext_refused(
            sqlx::query!("update users set name = $1", maria.0 as _).execute(pool).await,
        );
        assert_comparison_refused(
            sqlx::query!("delete from users where name <> $1", &maria as &Name).execute(pool).await,
        );
    })
    .await;
}

mod with_diesel {
    use diesel::prelude::*;

    use super::{Name, assert_comparison_refused, assert_plaintext_refused, name, on_a_table};

    diesel::table! {
        users {
            id -> Integer,
            name -> Text,
        }
    }

    #[tokio::test]
    async fn it_is_guarded() {
        on_a_table(async |db| {
            let db = &mut PgConnection::establish(&db.url).unwrap();
            let row = (users::id.eq(1), users::name.eq(name("Maria")));
            diesel::insert_into(users::table).values(row).execute(db).unwrap();

            assert_plaintext_refused(
                diesel::update(users::table).set(users::name.eq("Maria")).execute(db),
            );
            assert_comparison_refused(
                diesel::delete(users::table.filter(users::name.ne(name("Maria")))).execute(db),
            );
            let between = users::table.filter(users::name.between(name("A"), name("Z")));
            assert_comparison_refused(between.count().get_result::<i64>(db));
            assert_eq!(users::table.select(users::name).load::<Name>(db).unwrap(), [name("Maria")]);
        })
        .await;
    }
}

mod with_sea_orm {
    use sea_orm::entity::prelude::*;
    use sea_orm::{Set, SqlxPostgresConnector};

    use super::{assert_comparison_refused, assert_plaintext_refused, name, on_a_table};

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "users")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        id: i32,
        name: super::Name,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}

    #[tokio::test]
    async fn it_is_guarded() {
        on_a_table(async |db| {
            let db = &SqlxPostgresConnector::from_sqlx_postgres_pool(db.pool.clone());
            let maria =
                ActiveModel { id: Set(1), name: Set(name("Maria")) }.insert(db).await.unwrap();

            assert_plaintext_refused(
                Entity::update_many().col_expr(Column::Name, Expr::value("Maria")).exec(db).await,
            );
            assert_comparison_refused(
                Entity::delete_many().filter(Column::Name.ne(name("Maria"))).exec(db).await,
            );
            assert_comparison_refused(
                Entity::find().filter(Column::Name.between(name("A"), name("Z"))).all(db).await,
            );
            assert_eq!(Entity::find().all(db).await.unwrap(), [maria]);
        })
        .await;
    }
}
