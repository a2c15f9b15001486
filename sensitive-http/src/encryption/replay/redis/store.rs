//! The store, and the path of one id through it.

use std::fmt;
use std::future::ready;
use std::sync::Arc;
use std::time::SystemTime;

use axum::BoxError;
use redis::{Client, ConnectionInfo};

use super::claim::{Claim, Reply};
use super::cluster::Peers;
use super::link::{Link, Locate};
use crate::encryption::replay::store::{ReplayStore, Seen};
use crate::shared::config_error::ConfigError;

/// A slot that is on the move takes two, and it may arrive meanwhile.
const MOST_REDIRECTS: usize = 4;

/// A [`ReplayStore`] in Redis, for several instances of one service. Needs the `redis` feature and
/// Tokio.
///
/// Run Redis with `maxmemory-policy noeviction`, so that when full it refuses rather than forgets.
/// While it is unreachable requests get 503. A connection that fails, or is silent for a second, is
/// replaced, and the request that found it so is tried on the new one.
///
/// ```
/// use sensitive_http::{ConfigError, EncryptionLayer, KeySet, RedisStore};
///
/// async fn layer(keys: KeySet, url: &str) -> Result<EncryptionLayer, ConfigError> {
///     EncryptionLayer::builder(keys).replay_store(RedisStore::connect(url).await?).build()
/// }
/// ```
#[derive(Clone)]
pub struct RedisStore {
    first: Arc<Link>,
    peers: Arc<Peers>,
    replicas: u16,
}

impl RedisStore {
    /// Connects to a URL such as `redis://:password@host:6379/0`, which may be any node of a
    /// cluster. For `rediss://`, turn on one of the `redis` crate's TLS features in your own
    /// manifest.
    ///
    /// ```
    /// # #[tokio::main] async fn main() {
    /// let error = sensitive_http::RedisStore::connect("not a URL").await.unwrap_err();
    /// assert!(error.to_string().contains("redis://"));
    /// # }
    /// ```
    pub async fn connect(url: &str) -> Result<Self, ConfigError> {
        let node = parse(url)?;
        Self::start(Arc::new(move || Box::pin(ready(Ok(node.clone()))))).await
    }

    /// Like [`connect`](Self::connect), but asks `find_url` for the URL each time that it needs a
    /// new connection. Use it to ask Sentinel for the primary, to go round a cluster's nodes, or
    /// for a password that changes.
    ///
    /// ```
    /// # #[tokio::main] async fn main() {
    /// let from_file = || async { Ok(std::fs::read_to_string("no-such-secret")?) };
    /// let error = sensitive_http::RedisStore::connect_with(from_file).await.unwrap_err();
    /// assert!(error.to_string().starts_with("cannot connect to Redis"));
    /// # }
    /// ```
    pub async fn connect_with<F>(
        find_url: impl Fn() -> F + Send + Sync + 'static,
    ) -> Result<Self, ConfigError>
    where
        F: Future<Output = Result<String, BoxError>> + Send + 'static,
    {
        Self::start(Arc::new(move || {
            let url = find_url();
            Box::pin(async move { Ok(parse(url.await?.trim())?) })
        }))
        .await
    }

    /// Admits a request only once `count` replicas hold its id too, and otherwise refuses it with
    /// 503. With the number of replicas that can be promoted, a failover loses no id. Requests
    /// share their waits, so each takes two or three round trips to the replicas at any rate.
    ///
    /// ```
    /// use sensitive_http::{ConfigError, RedisStore};
    ///
    /// async fn store(url: &str) -> Result<RedisStore, ConfigError> {
    ///     Ok(RedisStore::connect(url).await?.wait_for_replicas(1))
    /// }
    /// ```
    #[must_use]
    pub fn wait_for_replicas(mut self, count: u16) -> Self {
        self.replicas = count;
        self
    }

    async fn start(locate: Locate) -> Result<Self, ConfigError> {
        let first = Link::new(Arc::clone(&locate));
        let connected = first.run(|_| ready(Ok(()))).await;
        connected.map_err(|error| ConfigError::new(format!("cannot connect to Redis: {error}")))?;
        Ok(Self { first: Arc::new(first), peers: Arc::new(Peers::new(locate)), replicas: 0 })
    }
}

/// The URL can hold a password, so the error repeats no part of it.
fn parse(url: &str) -> Result<ConnectionInfo, ConfigError> {
    Client::open(url).map(|client| client.get_connection_info().clone()).map_err(|_| {
        ConfigError::new(
            "the Redis URL must look like redis://host:port; rediss:// needs a TLS feature of `redis`",
        )
    })
}

impl ReplayStore for RedisStore {
    async fn remember(&self, id: &str, until: SystemTime) -> Result<Seen, BoxError> {
        let claim = Claim::new(id, until, self.replicas)?;
        let (mut link, mut is_importing) = (Arc::clone(&self.first), false);
        for _ in 0..=MOST_REDIRECTS {
            match link.run(|connection| claim.send(connection, is_importing)).await? {
                Reply::Seen(seen) => return Ok(seen),
                Reply::Redirect(redirect) => {
                    (link, is_importing) = (self.peers.link(&redirect.to), redirect.is_importing);
                }
            }
        }
        Err("the Redis cluster's nodes disagree on which of them holds the id".into())
    }
}

impl fmt::Debug for RedisStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RedisStore").finish_non_exhaustive()
    }
}
