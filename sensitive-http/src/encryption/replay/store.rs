//! What the layer asks of a store.

use std::pin::Pin;
use std::time::{Duration, SystemTime};

use axum::BoxError;

/// How long the layer waits for an answer.
pub(crate) const STORE_TIMEOUT: Duration = Duration::from_secs(2);

/// Remembers request ids until their envelopes are too old to be accepted anyway.
///
/// ```
/// use std::time::SystemTime;
/// use sensitive_http::{MemoryStore, ReplayStore, Seen};
///
/// struct Alerting(MemoryStore);
///
/// impl ReplayStore for Alerting {
///     async fn remember(&self, id: &str, until: SystemTime) -> Result<Seen, axum::BoxError> {
///         let seen = self.0.remember(id, until).await?;
///         if seen == Seen::Before {
///             tracing::warn!("a request was replayed");
///         }
///         Ok(seen)
///     }
/// }
/// ```
pub trait ReplayStore: Send + Sync + 'static {
    /// Records `id` and says whether it was there already, in one atomic step. The id must be kept
    /// at least until `until`, which a slow request may have passed already. An error refuses the
    /// request with 503, and is logged.
    fn remember(
        &self,
        id: &str,
        until: SystemTime,
    ) -> impl Future<Output = Result<Seen, BoxError>> + Send;
}

/// A [`ReplayStore`]'s answer.
///
/// ```
/// use std::time::{Duration, SystemTime};
/// use sensitive_http::{MemoryStore, ReplayStore, Seen};
///
/// # #[tokio::main] async fn main() -> Result<(), axum::BoxError> {
/// let (store, until) = (MemoryStore::default(), SystemTime::now() + Duration::from_secs(300));
/// assert_eq!(store.remember("a", until).await?, Seen::Never);
/// assert_eq!(store.remember("a", until).await?, Seen::Before);
/// # Ok(()) }
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Seen {
    /// The id is new, and is now recorded.
    Never,
    /// The id was recorded earlier.
    Before,
}

type Answer<'a> = Pin<Box<dyn Future<Output = Result<Seen, BoxError>> + Send + 'a>>;

/// [`ReplayStore`] as a trait object, which keeps the store's type out of the layer's.
pub(crate) trait AnyStore: Send + Sync {
    fn ask<'a>(&'a self, id: &'a str, until: SystemTime) -> Answer<'a>;
}

impl<T: ReplayStore> AnyStore for T {
    fn ask<'a>(&'a self, id: &'a str, until: SystemTime) -> Answer<'a> {
        Box::pin(self.remember(id, until))
    }
}
