//! Column types and `sensitive-sql` beside the older versions of each library, on PostgreSQL.

mod with_diesel;
mod with_sea_orm;
mod with_sqlx;

use sensitive_core::{Deserialize, Indexed, Key, KeyId, Keyring, Sensitive, Serialize};
use sensitive_sql::Table;
use sqlx::{Connection, Executor, PgConnection};

#[derive(Serialize, Deserialize, Sensitive, Clone, PartialEq)]
#[sensitive(debug, column(sqlx = "0.8", diesel, sea_orm), index(ignore_case))]
pub struct Email(#[encrypt(at_rest, label = "user.email")] String);

#[derive(Serialize, Deserialize, Sensitive, Clone, PartialEq)]
#[sensitive(debug, column(sqlx = "0.8", diesel, sea_orm))]
pub struct Profile {
    #[encrypt(at_rest, label = "profile.pin")]
    pin: u16,
}

/// The table `users`, as one library reaches it. Errors are the library's own text.
trait Users {
    async fn open(url: &str) -> Self;
    async fn insert(
        &mut self,
        id: i64,
        email: Email,
        profile: Option<Profile>,
    ) -> Result<(), String>;
    async fn find(&mut self, index: String) -> Result<(i64, Email, Option<Profile>), String>;
}

const SCHEMA: &str = "
    create table users (
        id bigint primary key, old_email text, email encrypted, profile jsonb,
        email_index text generated always as (substr(email, 1, 30)) stored unique
    );
    insert into users (id, old_email) values (1, 'Ana@example.com')";

async fn new_database(name: &str) -> (String, PgConnection) {
    let server = std::env::var("POSTGRES_URL").expect("`.ci/interop.d/versions` sets POSTGRES_URL");
    let mut admin = PgConnection::connect(&format!("{server}/postgres")).await.unwrap();
    admin.execute(&*format!("drop database if exists {name}")).await.unwrap();
    admin.execute(&*format!("create database {name}")).await.unwrap();

    let url = format!("{server}/{name}");
    let mut db = PgConnection::connect(&url).await.unwrap();
    db.execute(sensitive_sql::POSTGRES_DOMAIN).await.unwrap();
    db.execute(SCHEMA).await.unwrap();
    (url, db)
}

/// Writes, searches, backfills and rotates, and reads all of it with the new key alone.
async fn lives_through_a_rotation<U: Users>(name: &str) {
    let (url, mut db) = new_database(name).await;
    let mut users = U::open(&url).await;
    let [old, new, index_key] = [1, 2, 3].map(|byte| Key::from_bytes([byte; 32]));
    let keys = |first: &Key| Keyring::new(first.clone()).with_index_key(index_key.clone());
    let email = |text: &str| Email(text.into());
    let maria = (2, email("Maria@example.com"), Some(Profile { pin: 4821 }));

    let sign_up = async {
        users.insert(2, maria.1.clone(), maria.2.clone()).await.unwrap();
        assert_eq!(
            users.find(email("maria@example.com").index().unwrap()).await,
            Ok(maria.clone())
        );
    };
    keys(&old).scope().run(|| sign_up).await;

    let select = sqlx::query_as("select email::text, profile ->> 'pin' from users where id = 2");
    let (cell, pin): (String, String) = select.fetch_one(&mut db).await.unwrap();
    assert!(cell.starts_with("ix1_"));
    assert_eq!([KeyId::of(&cell), KeyId::of(&pin)], [Some(old.id()); 2]);

    db.execute("update users set old_email = 'Maria@example.com' where id = 2").await.unwrap();

    let too_soon = async { users.find(cell[..30].to_owned()).await.unwrap_err() };
    let error = keys(&new).scope().run(|| too_soon).await;
    assert!(error.contains("unknown key id") && !error.contains("aria"), "{error}");

    let rotate = async {
        let twice = users.insert(3, email("MARIA@example.com"), None).await.unwrap_err();
        assert!(twice.contains("duplicate key"), "{twice}");
        let table = Table::new("users", "id").column::<Email>("email").from("old_email");
        let status = table.column::<Profile>("profile").rewrite(url.as_str()).await.unwrap();
        assert!(status.is_done(), "{status}");
    };
    keys(&new).with_old_key(old).scope().run(|| rotate).await;

    let log_in = async {
        assert_eq!(users.find(maria.1.index().unwrap()).await, Ok(maria.clone()));
        let ana = users.find(email("ana@example.com").index().unwrap()).await;
        assert_eq!(ana, Ok((1, email("Ana@example.com"), None)));
    };
    keys(&new).scope().run(|| log_in).await;
}

#[tokio::test]
async fn sqlx_0_8() {
    lives_through_a_rotation::<PgConnection>("with_sqlx").await;
}

#[tokio::test]
async fn sea_orm_1_1() {
    lives_through_a_rotation::<sea_orm::DatabaseConnection>("with_sea_orm").await;
}

#[tokio::test]
async fn diesel_sync() {
    lives_through_a_rotation::<diesel::PgConnection>("with_diesel").await;
}

#[tokio::test]
async fn diesel_async() {
    lives_through_a_rotation::<diesel_async::AsyncPgConnection>("with_diesel_async").await;
}
