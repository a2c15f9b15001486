//! `keyring.scope()` around sqlx, which encrypts in `bind` and decrypts at some later poll.

use sensitive_core::Keyring;
use sqlx::sqlite::SqlitePoolOptions;

use crate::columns::open_sqlx;
use crate::common::person::{SSN, Ssn};
use crate::common::{assert_shows, key, keys, shown};

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn tenants_that_share_a_pool_keep_their_own_keys() {
    let pool =
        SqlitePoolOptions::new().max_connections(2).connect("sqlite::memory:").await.unwrap();
    let tenants = (0..16).map(|tenant| {
        let (pool, keys) = (pool.clone(), Keyring::new(key(tenant)).with_index_key(key(tenant)));
        let cipher = keys.field("person.ssn").bind([tenant]);
        tokio::spawn(keys.scope().bind([tenant]).run(|| async move {
            for turn in 0..20 {
                let ssn = Ssn(format!("{tenant}-{turn}"));
                let query = sqlx::query_as("select $1, $1").bind(&ssn);
                let (token, back): (String, Ssn) = query.fetch_one(&pool).await.unwrap();
                assert_eq!([cipher.decrypt::<String>(&token).unwrap(), back.0], [&*ssn.0; 2]);
            }
        }))
    });
    for tenant in tenants.collect::<Vec<_>>() {
        tenant.await.unwrap();
    }
}

#[tokio::test]
async fn a_value_that_is_bound_before_the_scope_is_outside_it() {
    let mut db = open_sqlx().await;
    let query = sqlx::query("select $1").bind(Ssn(SSN.into()));
    let error = keys().scope().run(|| query.execute(&mut db)).await.unwrap_err();
    assert_shows(&shown(error), &["`Ssn`", "SENSITIVE_KEYS"], &[SSN]);
}
