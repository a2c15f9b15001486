//! The time window and the replay check.

use std::time::{Duration, SystemTime};

use super::deadline::within;
use super::replay::{AnyStore, STORE_TIMEOUT, Seen};
use super::request_id::RequestId;
use crate::shared::problem::{Problem, ProblemKind};

pub(super) struct Freshness {
    pub window: Duration,
    pub store: Box<dyn AnyStore>,
}

fn stale() -> Problem {
    Problem::new(
        ProblemKind::Stale,
        "the envelope's timestamp is outside the time window; check the clock",
    )
}

impl Freshness {
    /// The last moment at which an envelope is fresh, if it is fresh now.
    pub(super) fn check_time(&self, issued: SystemTime) -> Result<SystemTime, Problem> {
        let distance =
            SystemTime::now().duration_since(issued).unwrap_or_else(|ahead| ahead.duration());
        issued.checked_add(self.window).filter(|_| distance <= self.window).ok_or_else(stale)
    }

    /// Uses up the id of an envelope that is fresh `until` then.
    pub(super) async fn admit(&self, id: &RequestId, until: SystemTime) -> Result<(), Problem> {
        let answer = within(STORE_TIMEOUT, self.store.ask(id.as_str(), until)).await;
        // The first use of this id may have expired while we waited for the body or the store.
        if SystemTime::now() > until {
            return Err(stale());
        }
        match answer.unwrap_or_else(|| Err("it did not answer in time".into())) {
            Ok(Seen::Never) => Ok(()),
            Ok(Seen::Before) => {
                Err(Problem::new(ProblemKind::Replayed, "this request id was already used"))
            }
            Err(error) => {
                tracing::error!(%error, "the replay store failed");
                Err(Problem::new(
                    ProblemKind::StoreUnavailable,
                    "the request cannot be checked for replay just now",
                ))
            }
        }
    }
}
