//! The time window and the replay check.

use std::time::{Duration, SystemTime};

use super::envelope::Envelope;
use crate::deadline::within;
use crate::replay::AnyStore;
use crate::{Problem, ProblemKind, Seen};

const STORE_TIMEOUT: Duration = Duration::from_secs(2);

pub(super) struct Freshness {
    pub window: Duration,
    pub store: Box<dyn AnyStore>,
}

impl Freshness {
    /// The last moment at which the envelope is fresh, if it is fresh now.
    pub(super) fn check_time(&self, envelope: &Envelope) -> Result<SystemTime, Problem> {
        let distance = SystemTime::now()
            .duration_since(envelope.issued)
            .unwrap_or_else(|ahead| ahead.duration());
        envelope.issued.checked_add(self.window).filter(|_| distance <= self.window).ok_or_else(
            || {
                Problem::new(
                    ProblemKind::Stale,
                    "the envelope's timestamp is outside the time window; check the clock",
                )
            },
        )
    }

    /// Uses up the request id.
    pub(super) async fn admit(&self, envelope: &Envelope) -> Result<(), Problem> {
        let until = self.check_time(envelope)?;
        let answer = within(STORE_TIMEOUT, self.store.ask(envelope.id.as_str(), until)).await;
        match answer.unwrap_or_else(|| Err("it did not answer in time".into())) {
            // The first use of this id may have expired while we waited for the store, so look at
            // the clock again.
            Ok(Seen::Never) => self.check_time(envelope).map(drop),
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
