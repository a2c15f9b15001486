//! Live tables on PostgreSQL, MariaDB and SQLite. Run these with `.ci/interop.d/databases`.

#[path = "../page.rs"]
mod page;
#[path = "../../databases/servers/examples/programs.rs"]
mod programs;
#[path = "../../../sensitive-sql/tests/tables/shared/mod.rs"]
mod shared;

mod domain;
mod engines;
mod live_service;
mod old_types;
mod running_service;
mod service;
mod traffic;

use sqlx::{AssertSqlSafe, Connection, MySqlConnection, MySqlPool};

use shared::{Db, Engine};

fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("{name} is set by `.ci/interop.d/databases`"))
}

fn shared_database() -> String {
    setting("POSTGRES_URL") + "/postgres"
}

async fn postgres() -> Db {
    let programs::Database { url, pool } = programs::Database::create(&Db::fresh_name()).await;
    Db::new(Engine::Postgres, url, pool)
}

async fn mariadb() -> Db {
    let (server, name) = (setting("MYSQL_URL"), Db::fresh_name());
    let create = sqlx::raw_sql(AssertSqlSafe(format!("create database {name}")));
    create.execute(&mut MySqlConnection::connect(&server).await.unwrap()).await.unwrap();
    let url = format!("{server}/{name}");
    let pool = MySqlPool::connect(&url).await.unwrap();
    Db::new(Engine::MariaDb, url, pool)
}

async fn databases() -> Vec<Db> {
    vec![postgres().await, mariadb().await, Db::sqlite().await]
}
