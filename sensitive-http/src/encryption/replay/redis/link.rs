//! A connection to one Redis node that is replaced whenever it fails or goes silent.
//!
//! The `redis` crate's own manager reconnects after only some errors, so it stays for ever with a
//! demoted primary, a refused handshake or a dead route.

use std::pin::pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use axum::BoxError;
use futures_timer::Delay;
use futures_util::FutureExt;
use futures_util::future::{Either, Shared, select, select_ok};
use redis::aio::MultiplexedConnection;
use redis::{AsyncConnectionConfig, Client, ConnectionInfo};

use super::waits::Waits;
use crate::encryption::deadline::within;
use crate::encryption::replay::store::STORE_TIMEOUT;
use crate::shared::middleware::BoxFuture;

/// How long a connection may be silent before a new one is tried beside it.
const PATIENCE: Duration = Duration::from_secs(1);

/// Keeps a Redis that refuses everything from getting a new connection for each request.
const BETWEEN_DIALS: Duration = Duration::from_millis(100);

/// Says where the node is now. It is asked again for each new connection.
pub(super) type Locate = Arc<dyn Fn() -> BoxFuture<Result<ConnectionInfo, BoxError>> + Send + Sync>;

#[derive(Clone)]
pub(super) struct Connection {
    pub redis: MultiplexedConnection,
    /// A `WAIT` counts only its own connection's writes.
    pub waits: Arc<Waits>,
}

/// One try at connecting, whose outcome all requests share.
struct Dial {
    starts: Instant,
    connection: Shared<BoxFuture<Result<Connection, Arc<str>>>>,
}

impl Dial {
    fn new(locate: Locate, starts: Instant) -> Arc<Self> {
        let connect = async move {
            let config = AsyncConnectionConfig::new()
                .set_connection_timeout(None)
                .set_response_timeout(Some(STORE_TIMEOUT));
            let client = Client::open(locate().await?)?;
            let redis = client.get_multiplexed_async_connection_with_config(&config).await?;
            Ok::<_, BoxError>(Connection { redis, waits: Arc::default() })
        };
        let connection: BoxFuture<_> = Box::pin(async move {
            Delay::new(starts.saturating_duration_since(Instant::now())).await;
            let outcome = within(STORE_TIMEOUT, pin!(connect)).await;
            outcome.ok_or("it did not answer in time")?.map_err(|error| error.to_string().into())
        });
        Arc::new(Self { starts, connection: connection.shared() })
    }

    async fn connection(&self) -> Result<Connection, BoxError> {
        self.connection.clone().await.map_err(|cause| cause.as_ref().into())
    }
}

pub(super) struct Link {
    locate: Locate,
    current: Mutex<Arc<Dial>>,
}

impl Link {
    /// Connects when it is first used.
    pub(super) fn new(locate: Locate) -> Self {
        Self { current: Mutex::new(Dial::new(Arc::clone(&locate), Instant::now())), locate }
    }

    /// Runs `work`, and runs it once more on a newer connection if it fails or is slow. A slow try
    /// goes on meanwhile, so `work` must be safe to run twice at once.
    pub(super) async fn run<T, F>(&self, work: impl Fn(Connection) -> F) -> Result<T, BoxError>
    where
        F: Future<Output = Result<T, BoxError>>,
    {
        let attempt = |dial: Arc<Dial>| {
            let work = &work;
            async move { work(dial.connection().await?).await }
        };
        let dial = Arc::clone(&self.current());
        let first = pin!(attempt(Arc::clone(&dial)));
        match select(first, Delay::new(PATIENCE)).await {
            Either::Left((Ok(answer), _)) => Ok(answer),
            Either::Left((Err(_), _)) => attempt(self.successor(&dial)).await,
            Either::Right(((), first)) => {
                let second = pin!(attempt(self.successor(&dial)));
                Ok(select_ok([first, second]).await?.0)
            }
        }
    }

    /// Requests that fail together share one new connection.
    fn successor(&self, failed: &Arc<Dial>) -> Arc<Dial> {
        let mut current = self.current();
        if Arc::ptr_eq(&current, failed) {
            let starts = Instant::now().max(failed.starts + BETWEEN_DIALS);
            *current = Dial::new(Arc::clone(&self.locate), starts);
        }
        Arc::clone(&current)
    }

    fn current(&self) -> MutexGuard<'_, Arc<Dial>> {
        self.current.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
