//! A time limit that works on any async runtime.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::Poll;
use std::time::Duration;

use futures_timer::Delay;

/// The timer adds this to an `Instant`, which panics on overflow.
const LONGEST: Duration = Duration::from_secs(365 * 24 * 60 * 60);

/// The future's output, or `None` if it takes longer than `limit`. A future that is ready at once
/// starts no timer.
pub(crate) fn within<F: Future + Unpin>(
    limit: Duration,
    mut future: F,
) -> impl Future<Output = Option<F::Output>> {
    let mut timer = None;
    poll_fn(move |cx| match Pin::new(&mut future).poll(cx) {
        Poll::Ready(output) => Poll::Ready(Some(output)),
        Poll::Pending => {
            let timer = timer.get_or_insert_with(|| Delay::new(limit.min(LONGEST)));
            Pin::new(timer).poll(cx).map(|()| None)
        }
    })
}
