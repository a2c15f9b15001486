//! Request ids in one Redis, behind Sentinel, or in a cluster.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `REDIS_URL` | one Redis; or, with spaces between them, several nodes of a cluster or the sentinels |
//! | `REDIS_SERVICE` | the name that the sentinels know the primary by |
//! | `REDIS_REPLICAS` | how many replicas must hold an id before its request is served; default 0 |

use std::env;
use std::future::ready;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::BoxError;
use sensitive_http::RedisStore;

pub async fn connect(urls: &str) -> Result<RedisStore, BoxError> {
    let urls: Vec<_> = urls.split(' ').map(str::to_owned).collect();
    let store = match (env::var("REDIS_SERVICE"), &urls[..]) {
        (Ok(service), _) => behind_sentinel(urls, service).await?,
        (Err(_), [url]) => RedisStore::connect(url).await?,
        (Err(_), _) => in_cluster(urls).await?,
    };
    let replicas = env::var("REDIS_REPLICAS").map_or(Ok(0), |count| count.parse());
    Ok(store.wait_for_replicas(replicas.map_err(|_| "REDIS_REPLICAS must be a number")?))
}

/// Any node leads to the others, so each new connection tries the next.
async fn in_cluster(nodes: Vec<String>) -> Result<RedisStore, BoxError> {
    let turn = AtomicUsize::new(0);
    let next = move || nodes[turn.fetch_add(1, Ordering::Relaxed) % nodes.len()].clone();
    Ok(RedisStore::connect_with(move || ready(Ok(next()))).await?)
}

/// Each new connection goes to the primary that the first sentinel to answer names.
async fn behind_sentinel(sentinels: Vec<String>, service: String) -> Result<RedisStore, BoxError> {
    let service: Arc<str> = service.into();
    let find_url = move || {
        let ask = |url: &String| Box::pin(primary(url.clone(), Arc::clone(&service)));
        let first_answer = futures_util::future::select_ok(sentinels.iter().map(ask));
        async { Ok(first_answer.await?.0) }
    };
    Ok(RedisStore::connect_with(find_url).await?)
}

async fn primary(sentinel: String, service: Arc<str>) -> Result<String, BoxError> {
    let mut connection = redis::Client::open(sentinel)?.get_multiplexed_async_connection().await?;
    let mut ask = redis::cmd("SENTINEL");
    ask.arg("GET-MASTER-ADDR-BY-NAME").arg(&*service);
    let (host, port): (String, u16) = ask.query_async(&mut connection).await?;
    Ok(format!("redis://{host}:{port}"))
}
