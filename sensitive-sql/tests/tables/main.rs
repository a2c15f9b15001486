//! `Table` on SQLite. The repository's `tests/tables` runs the same tests on the servers.

mod shared;

async fn databases() -> Vec<shared::Db> {
    vec![shared::Db::sqlite().await]
}
