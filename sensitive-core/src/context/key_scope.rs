//! Keys that stay in force across `.await`.

use std::fmt;
use std::pin::Pin;
use std::task::{self, Poll};

use super::keys::{self, Keys};
use crate::crypto::Keyring;

/// A keyring and a binding to put in force for a whole future, such as one tenant's request.
///
/// A SQL driver encrypts and decrypts a column wherever it likes, so a [`Context`](crate::Context),
/// which holds for one synchronous call, cannot reach it. A scope can. It carries no view and no
/// audience, and works on any runtime.
///
/// ```
/// use sensitive_core::{Key, Keyring, Sensitive, Serialize, Stored};
///
/// #[derive(Serialize, Sensitive)]
/// struct Pin(#[encrypt(at_rest, label = "pin")] u32);
///
/// async fn save(pin: Pin) -> serde_json::Result<serde_json::Value> {
///     serde_json::to_value(Stored(pin))
/// }
///
/// # let saving = async {
/// let keys = Keyring::new(Key::generate());
/// let token = keys.scope().bind("tenant-7").run(|| save(Pin(1234))).await?;
///
/// let pin = keys.field("pin").bind("tenant-7").decrypt::<u32>(token.as_str().unwrap())?;
/// assert_eq!(pin, 1234);
/// # Ok::<(), Box<dyn std::error::Error>>(()) };
/// # let mut task = std::task::Context::from_waker(std::task::Waker::noop());
/// # assert!(matches!(std::pin::pin!(saving).poll(&mut task), std::task::Poll::Ready(Ok(()))));
/// ```
#[derive(Clone)]
#[must_use = "a scope does nothing until it runs something"]
pub struct KeyScope(Keys);

impl Keyring {
    /// A scope that puts these keys in force for a future.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// async fn serve(tenant_keys: Keyring) -> u8 {
    ///     tenant_keys.scope().run(|| async { 7 }).await
    /// }
    /// ```
    pub fn scope(&self) -> KeyScope {
        KeyScope(Keys { keyring: Some(self.clone()), binding: None })
    }
}

impl KeyScope {
    /// Ties tokens and blind indexes to these bytes, as [`Context::bind`](crate::Context::bind)
    /// does. Without it, the scope keeps the binding that is in force when it is run.
    ///
    /// ```
    /// # let keys = sensitive_core::Keyring::new(sensitive_core::Key::generate());
    /// let tenant = keys.scope().bind("tenant-7");
    /// ```
    pub fn bind(mut self, binding: impl AsRef<[u8]>) -> Self {
        self.0.binding = Some(binding.as_ref().into());
        self
    }

    /// Calls `start` at once with the keys in force, and puts them in force again at each poll of
    /// the future that it returns. It takes a closure because sqlx encrypts inside `.bind(...)`,
    /// before any poll.
    ///
    /// A task that the future spawns is outside the scope, and needs a `run` of its own.
    ///
    /// ```
    /// # let keys = sensitive_core::Keyring::new(sensitive_core::Key::generate());
    /// fn spawn(_: impl Future + Send + 'static) {}
    ///
    /// spawn(keys.scope().run(|| async { /* queries */ }));
    /// ```
    pub fn run<F: IntoFuture>(&self, start: impl FnOnce() -> F) -> Scoped<F::IntoFuture> {
        // Settled now, so that whoever polls the future lends it no binding.
        let keys = self.0.or_in_force();
        let _restore = keys::enter(keys.clone());
        Scoped { future: Some(Box::pin(start().into_future())), keys }
    }
}

impl fmt::Debug for KeyScope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyScope").field("keyring", &self.0.keyring).finish_non_exhaustive()
    }
}

/// The future of [`KeyScope::run`].
///
/// ```
/// # let keys = sensitive_core::Keyring::new(sensitive_core::Key::generate());
/// let seven: sensitive_core::Scoped<_> = keys.scope().run(|| std::future::ready(7));
/// ```
#[must_use = "futures do nothing unless they are awaited"]
pub struct Scoped<F> {
    keys: Keys,
    /// Taken only to be dropped with the keys in force.
    future: Option<Pin<Box<F>>>,
}

impl<F: Future> Future for Scoped<F> {
    type Output = F::Output;

    fn poll(mut self: Pin<&mut Self>, task: &mut task::Context<'_>) -> Poll<F::Output> {
        let _restore = keys::enter(self.keys.clone());
        self.future.as_mut().map_or(Poll::Pending, |future| future.as_mut().poll(task))
    }
}

impl<F> Drop for Scoped<F> {
    fn drop(&mut self) {
        let _restore = keys::enter(self.keys.clone());
        self.future = None;
    }
}

impl<F> fmt::Debug for Scoped<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scoped").finish_non_exhaustive()
    }
}
