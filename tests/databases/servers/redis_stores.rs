//! Sessions and cached values in a real Redis.

use redis::Commands;
use sensitive_core::Stored;
use tower_sessions_redis_store::RedisStore;
use tower_sessions_redis_store::fred::prelude::{Builder, Client, ClientLike, Config};

use crate::common::person::{Profile, SSN, profile};
use crate::common::sessions::{User, across_requests, user};
use crate::common::{assert_shows, keyed, shown};
use crate::setting;

fn redis() -> redis::Connection {
    redis::Client::open(setting("REDIS_URL")).unwrap().get_connection().unwrap()
}

async fn session_store() -> RedisStore<Client> {
    let config = Config::from_url(&setting("REDIS_URL")).unwrap();
    let client = Builder::from_config(config).build().unwrap();
    client.init().await.unwrap();
    RedisStore::new(client)
}

#[tokio::test]
async fn a_session_holds_tokens_and_gives_the_user_back_whole() {
    let back = across_requests::<Stored<User>>(session_store().await, Stored(user())).await;
    let (Stored(back), id) = back.unwrap();
    assert_eq!(back, user());
    let held: Vec<u8> = redis().get(id).unwrap();
    assert_shows(&String::from_utf8_lossy(&held), &["enc1_", "555-0123"], &[SSN, "***"]);
}

#[tokio::test]
async fn a_session_without_stored_keeps_the_masks_or_is_an_error() {
    let store = session_store().await;
    let (lossy, _) = across_requests::<User>(store.clone(), user()).await.unwrap();
    assert_eq!(lossy.phone, "***-0123");

    let half = across_requests::<User>(store.clone(), Stored(user())).await;
    assert_shows(&half.unwrap_err(), &["`Ssn`", "`Stored`"], &[SSN]);
    let explicit = across_requests::<Profile>(store, profile()).await;
    assert_shows(&explicit.unwrap_err(), &["`explicit`", "`Stored`"], &["0123"]);
}

#[tokio::test]
async fn a_cache_gives_the_user_back_whole_only_through_stored() {
    let cached = |key: &str, json: String| -> String {
        redis().set::<_, _, ()>(key, json).unwrap();
        redis().get(key).unwrap()
    };
    keyed(async {
        let held = cached("lossy", serde_json::to_string(&user()).unwrap());
        assert_eq!(serde_json::from_str::<User>(&held).unwrap().phone, "***-0123");

        let held = cached("whole", serde_json::to_string(&Stored(user())).unwrap());
        assert_shows(&held, &["enc1_"], &[SSN, "***"]);
        assert_eq!(serde_json::from_str::<Stored<User>>(&held).unwrap().0, user());
        assert_shows(
            &shown(serde_json::from_str::<User>(&held).unwrap_err()),
            &["`Stored`"],
            &[SSN],
        );
    })
    .await;
}
