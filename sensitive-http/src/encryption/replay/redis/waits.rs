//! One `WAIT` for all the writes that a connection has made.
//!
//! `WAIT` blocks its connection for a round trip to the replicas, so one for each request would
//! serve only one request in that time.

use std::sync::atomic::{AtomicU64, Ordering};

use tokio::sync::Mutex;

#[derive(Default)]
pub(super) struct Waits {
    started: AtomicU64,
    /// Locked while a `WAIT` is under way.
    last: Mutex<Answered>,
}

#[derive(Default)]
struct Answered {
    /// Which `WAIT` this was, from 1.
    number: u64,
    wanted: u16,
    reached: u16,
}

impl Waits {
    /// How many replicas hold every write that Redis had answered before this call. `wait` sends a
    /// `WAIT` for `wanted` of them, and is not run if another caller's serves.
    pub(super) async fn reached<E>(
        &self,
        wanted: u16,
        wait: impl Future<Output = Result<u16, E>>,
    ) -> Result<u16, E> {
        // One that has started may be ahead of the caller's write, and then says nothing of it.
        let too_early = self.started.load(Ordering::SeqCst);
        let mut last = self.last.lock().await;
        if last.number <= too_early || last.wanted < wanted {
            let number = self.started.fetch_add(1, Ordering::SeqCst) + 1;
            *last = Answered { number, wanted, reached: wait.await? };
        }
        Ok(last.reached)
    }
}

#[cfg(test)]
mod tests {
    use std::future::ready;

    use futures_util::FutureExt;
    use tokio::sync::oneshot;

    use super::*;

    /// Starts a `WAIT`, queues a caller for each `(wanted, its own WAIT's answer)`, and lets the
    /// first `WAIT` answer 9, or cancels it.
    fn behind_a_wait(callers: &[(u16, Result<u16, ()>)], cancel: bool) -> Vec<Result<u16, ()>> {
        let (waits, (answer, answered)) = (Waits::default(), oneshot::channel());
        let mut first = Box::pin(waits.reached(1, answered));
        assert!(first.as_mut().now_or_never().is_none());
        let mut queued: Vec<_> = callers
            .iter()
            .map(|&(wanted, own)| Box::pin(waits.reached(wanted, ready(own))))
            .collect();
        assert!(queued.iter_mut().all(|caller| caller.now_or_never().is_none()));
        answer.send(9).unwrap();
        if cancel {
            drop(first);
        } else {
            assert_eq!(first.now_or_never(), Some(Ok(9)));
        }
        queued.into_iter().map(|caller| caller.now_or_never().unwrap()).collect()
    }

    #[test]
    fn writes_share_the_next_wait_and_never_one_that_had_started() {
        for cancel in [false, true] {
            assert_eq!(behind_a_wait(&[(1, Ok(0)), (1, Ok(1)), (1, Ok(2))], cancel), [Ok(0); 3]);
        }
    }

    #[test]
    fn a_wait_that_failed_serves_nobody_else() {
        let reached = behind_a_wait(&[(1, Err(())), (1, Ok(1)), (1, Ok(2))], false);
        assert_eq!(reached, [Err(()), Ok(1), Ok(1)]);
    }

    #[test]
    fn a_wait_for_fewer_replicas_does_not_refuse_a_caller_that_wants_more() {
        assert_eq!(behind_a_wait(&[(1, Ok(1)), (2, Ok(2))], false), [Ok(1), Ok(2)]);
    }
}
