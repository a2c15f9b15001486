//! A store that several instances share.

use std::fmt;
use std::time::{Duration, SystemTime};

use axum::BoxError;
use redis::aio::{ConnectionManager, ConnectionManagerConfig};

use super::{ReplayStore, Seen};
use crate::shared::config_error::ConfigError;

/// An instance whose clock is behind accepts an envelope for longer than the one that recorded it.
const CLOCK_SPREAD: Duration = Duration::from_secs(60);

/// A [`ReplayStore`] in Redis, for several instances of one service. Needs the `redis` feature and
/// Tokio.
///
/// Run Redis with `maxmemory-policy noeviction`, so that when full it refuses rather than forgets.
/// While it is unreachable requests get 503; the connection comes back by itself.
///
/// ```
/// use sensitive_http::{ConfigError, EncryptionLayer, KeySet, RedisStore};
///
/// async fn layer(keys: KeySet, url: &str) -> Result<EncryptionLayer, ConfigError> {
///     EncryptionLayer::builder(keys).replay_store(RedisStore::connect(url).await?).build()
/// }
/// ```
#[derive(Clone)]
pub struct RedisStore(ConnectionManager);

impl RedisStore {
    /// Connects to a URL such as `redis://:password@host:6379/0`. For `rediss://`, turn on one of
    /// the `redis` crate's TLS features in your own manifest.
    ///
    /// ```
    /// # #[tokio::main] async fn main() {
    /// let error = sensitive_http::RedisStore::connect("not a URL").await.unwrap_err();
    /// assert!(error.to_string().contains("redis://"));
    /// # }
    /// ```
    pub async fn connect(url: &str) -> Result<Self, ConfigError> {
        // The URL can hold a password, so no part of it is repeated.
        let client = redis::Client::open(url).map_err(|_| {
            ConfigError::new("the Redis URL must look like redis://host:port; rediss:// needs a TLS feature of `redis`")
        })?;
        // Requests wait while the manager retries. Without retries they are refused at once, and
        // each starts a new try.
        let config = ConnectionManagerConfig::new().set_number_of_retries(0);
        let connection = ConnectionManager::new_with_config(client, config).await;
        connection
            .map(Self)
            .map_err(|error| ConfigError::new(format!("cannot connect to Redis: {error}")))
    }
}

impl ReplayStore for RedisStore {
    async fn remember(&self, id: &str, until: SystemTime) -> Result<Seen, BoxError> {
        // A lifetime rather than a date, so that Redis's own clock plays no part.
        let lifetime = until
            .duration_since(SystemTime::now())
            .unwrap_or_default()
            .saturating_add(CLOCK_SPREAD);
        let mut set = redis::cmd("SET");
        set.arg(format!("sensitive-http:replay:{id}"))
            .arg(1)
            .arg("NX")
            .arg("EX")
            .arg(lifetime.as_secs());
        match set.query_async(&mut self.0.clone()).await? {
            redis::Value::Okay => Ok(Seen::Never),
            redis::Value::Nil => Ok(Seen::Before),
            _ => Err("Redis gave an unexpected reply to SET".into()),
        }
    }
}

impl fmt::Debug for RedisStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RedisStore").finish_non_exhaustive()
    }
}
