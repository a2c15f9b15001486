//! A value that follows one future from thread to thread, for `IntoResponse`, which is not given
//! the request.

use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::pin;
use std::thread::LocalKey;

pub(crate) type Current<T> = LocalKey<RefCell<Option<T>>>;

/// Puts `value` in `current` while the future is started and for each poll of it, and no longer, so
/// no other task can see it.
pub(crate) async fn scoped<T, F: Future>(
    current: &'static Current<T>,
    mut value: Option<T>,
    start: impl FnOnce() -> F,
) -> F::Output {
    let mut future = pin!(async { start().await });
    poll_fn(|cx| {
        let swap = Swap { current, value: &mut value };
        current.with_borrow_mut(|slot| std::mem::swap(slot, swap.value));
        future.as_mut().poll(cx)
    })
    .await
}

/// Swaps back when dropped, which covers a panic.
struct Swap<'a, T: 'static> {
    current: &'static Current<T>,
    value: &'a mut Option<T>,
}

impl<T> Drop for Swap<'_, T> {
    fn drop(&mut self) {
        self.current.with_borrow_mut(|slot| std::mem::swap(slot, self.value));
    }
}
