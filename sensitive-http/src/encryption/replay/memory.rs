//! The default store.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex};
use std::time::{SystemTime, UNIX_EPOCH};

use axum::BoxError;

use super::{ReplayStore, Seen};

/// A bounded [`ReplayStore`] for one process. When it is full it refuses new requests until old ids
/// expire; it never forgets one early. Clones share their contents. The default holds a million
/// ids.
///
/// ```
/// use std::time::{Duration, SystemTime};
/// use sensitive_http::{MemoryStore, ReplayStore};
///
/// # #[tokio::main] async fn main() {
/// let (store, until) = (MemoryStore::new(1), SystemTime::now() + Duration::from_secs(300));
/// assert!(store.remember("a", until).await.is_ok());
/// assert!(store.remember("b", until).await.is_err());
/// # }
/// ```
#[derive(Clone)]
pub struct MemoryStore {
    capacity: usize,
    fingerprints: RandomState,
    ledger: Arc<Mutex<Ledger>>,
}

/// Ids are held as keyed 64-bit fingerprints. A collision can only refuse a request, never admit
/// one.
#[derive(Default)]
struct Ledger {
    ids: HashSet<u64>,
    by_last_second: BTreeMap<u64, Vec<u64>>,
    /// Ids that expire before this second may have been dropped. Without it, a clock set back would
    /// readmit them.
    complete_from: u64,
}

impl MemoryStore {
    /// A store for at most `capacity` ids: allow the peak requests per second times the window in
    /// seconds.
    ///
    /// ```
    /// let store = sensitive_http::MemoryStore::new(20_000 * 300);
    /// ```
    pub fn new(capacity: usize) -> Self {
        Self { capacity, fingerprints: RandomState::new(), ledger: Arc::default() }
    }

    fn record(&self, id: &str, last_second: u64, now: u64) -> Result<Seen, &'static str> {
        let id = self.fingerprints.hash_one(id);
        let mut ledger =
            self.ledger.lock().map_err(|_| "the memory store was poisoned by a panic")?;
        ledger.expire(now);
        if ledger.ids.contains(&id) {
            return Ok(Seen::Before);
        }
        if last_second < ledger.complete_from {
            return Err("ids this old were already dropped; the clock may have been set back");
        }
        if ledger.ids.len() >= self.capacity {
            return Err("the memory store is full; raise its capacity or shorten the window");
        }
        ledger.ids.insert(id);
        ledger.by_last_second.entry(last_second).or_default().push(id);
        Ok(Seen::Never)
    }
}

impl Ledger {
    fn expire(&mut self, now: u64) {
        while let Some(oldest) =
            self.by_last_second.first_entry().filter(|entry| *entry.key() < now)
        {
            self.complete_from = oldest.key() + 1;
            for id in oldest.remove() {
                self.ids.remove(&id);
            }
        }
    }
}

impl Default for MemoryStore {
    fn default() -> Self {
        Self::new(1_000_000)
    }
}

impl ReplayStore for MemoryStore {
    async fn remember(&self, id: &str, until: SystemTime) -> Result<Seen, BoxError> {
        let second =
            |time: SystemTime| time.duration_since(UNIX_EPOCH).map(|since| since.as_secs());
        Ok(self.record(id, second(until)?, second(SystemTime::now())?)?)
    }
}

impl fmt::Debug for MemoryStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MemoryStore").field("capacity", &self.capacity).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_is_kept_through_its_last_second_and_then_makes_room() {
        let store = MemoryStore::new(1);
        assert_eq!(store.record("a", 110, 100), Ok(Seen::Never));
        assert_eq!(store.record("a", 110, 110), Ok(Seen::Before));
        assert!(store.record("b", 120, 110).is_err());
        assert_eq!(store.record("b", 120, 111), Ok(Seen::Never));
    }

    #[test]
    fn a_clock_set_back_does_not_readmit_a_dropped_id() {
        let store = MemoryStore::new(10);
        assert_eq!(store.record("a", 110, 100), Ok(Seen::Never));
        assert_eq!(store.record("b", 510, 500), Ok(Seen::Never));
        assert!(store.record("a", 110, 105).is_err());
        assert_eq!(store.record("c", 115, 105), Ok(Seen::Never));
    }

    #[test]
    fn steady_traffic_holds_one_window_of_ids() {
        let store = MemoryStore::default();
        for request in 0..100_000_u64 {
            let now = request / 100;
            assert_eq!(store.record(&request.to_string(), now + 9, now), Ok(Seen::Never));
        }
        let ledger = store.ledger.lock().unwrap();
        assert_eq!((ledger.ids.len(), ledger.by_last_second.len()), (1000, 10));
    }
}
