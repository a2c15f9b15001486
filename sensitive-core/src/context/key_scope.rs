//! Keys that stay in force across `.await`.

use std::fmt;
use std::pin::Pin;
use std::task::{self, Poll};

use super::Context;
use super::keys::{self, Keys};
use crate::crypto::Keyring;

/// A keyring and a binding to put in force for a piece of work, such as one tenant's request.
///
/// A SQL driver encrypts and decrypts a column wherever it likes, so a [`Context`], which holds for
/// one synchronous call, cannot reach it. A scope can, on any runtime. It chooses no view and no
/// audience, so an `explicit` type still needs `Stored` or `Plain` inside it.
///
/// ```
/// use sensitive_core::{Key, Keyring, Sensitive, Serialize, Stored};
///
/// #[derive(Serialize, Sensitive)]
/// struct Pin(#[encrypt(at_rest, label = "pin")] u32);
///
/// let keys = Keyring::new(Key::generate());
/// let token = keys.scope().bind("tenant-7").run_sync(|| serde_json::to_value(Stored(Pin(1234))))?;
///
/// let pin = keys.field("pin").bind("tenant-7").decrypt::<u32>(token.as_str().unwrap())?;
/// assert_eq!(pin, 1234);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Other tasks
///
/// A spawned task is outside the scope, unless you hand it [`KeyScope::current`]. A `LocalSet` or a
/// `block_on` inside a scope runs other tasks on the scope's own thread, and only the runtime can
/// tell them from yours. The `tokio` feature keeps Tokio's tasks out. Without it, or with another
/// executor, they get the scope's keys, so put the scope inside the executor and not around it.
#[derive(Clone)]
#[must_use = "a scope does nothing until it runs something"]
pub struct KeyScope(Keys);

impl Keyring {
    /// A scope that puts these keys in force.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// async fn serve(tenant_keys: Keyring) -> u8 {
    ///     tenant_keys.scope().run(|| async { 7 }).await
    /// }
    /// ```
    pub fn scope(&self) -> KeyScope {
        KeyScope(Keys::NONE.with_keyring(self.clone()))
    }
}

impl KeyScope {
    /// The keys and binding in force here, to take to another task or thread. Outside any scope,
    /// those are the process's keys and no binding.
    ///
    /// ```
    /// use sensitive_core::KeyScope;
    ///
    /// let scope = KeyScope::current();
    /// std::thread::spawn(move || scope.run_sync(|| { /* queries */ }));
    /// ```
    pub fn current() -> Self {
        let mut keys = Keys::NONE.or_in_force();
        // To be unbound is part of what is taken along.
        keys.binding.get_or_insert_default();
        Self(keys)
    }

    /// Ties tokens and blind indexes to these bytes, as [`Context::bind`] does. Without it, the
    /// scope keeps the binding that is in force when it is run. Empty bytes mean no binding.
    ///
    /// ```
    /// # let keys = sensitive_core::Keyring::new(sensitive_core::Key::generate());
    /// let tenant = keys.scope().bind("tenant-7");
    /// ```
    pub fn bind(self, binding: impl AsRef<[u8]>) -> Self {
        Self(self.0.with_binding(binding.as_ref()))
    }

    /// Also reads and looks up what was stored under this binding, while rows move from it to the
    /// scope's own. It never writes. Call it after [`bind`](Self::bind), which drops it.
    ///
    /// ```
    /// # use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize};
    /// #[derive(Serialize, Deserialize, Sensitive)]
    /// struct Pin(#[encrypt] u32);
    ///
    /// let keys = Keyring::new(Key::generate());
    /// let unbound = keys.scope().run_sync(|| serde_json::to_string(&Pin(1234)))?;
    ///
    /// let moving = keys.scope().bind("tenant-7").with_old_binding("");
    /// assert_eq!(moving.run_sync(|| serde_json::from_str::<Pin>(&unbound))?.0, 1234);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    pub fn with_old_binding(self, binding: impl AsRef<[u8]>) -> Self {
        Self(Keys { old_binding: Some(binding.as_ref().into()), ..self.0 })
    }

    /// Makes columns, `at_rest` fields and blind indexes fail in this scope, if `context` names a
    /// keyring or a binding that the scope lacks. `sensitive-http` does this for each request.
    ///
    /// Keyrings agree if the same key writes for both, and the old binding counts as one that the
    /// scope has. A scope or a context inside this one may still name keys or a binding of its own.
    ///
    /// ```
    /// use sensitive_core::{BlindIndex, Context, Key, Keyring};
    ///
    /// let request = Context::new().bind("tenant-7");
    /// let index = || BlindIndex::new("email").of("maria@example.com");
    ///
    /// let unbound = Keyring::new(Key::generate()).scope();
    /// assert!(unbound.clone().checked_against(&request).run_sync(index).is_err());
    /// assert!(unbound.bind("tenant-7").checked_against(&request).run_sync(index).is_ok());
    /// ```
    pub fn checked_against(self, context: &Context) -> Self {
        let mut keys = self.settled();
        if let Some(named) = &context.keys.keyring {
            keys.is_wrong_keyring = keys
                .keyring
                .as_ref()
                .is_none_or(|ours| ours.first_key_id() != named.first_key_id());
        }
        if let Some(named) = context.keys.binding.as_deref() {
            keys.is_wrong_binding =
                keys.binding() != named && keys.old_binding.as_deref() != Some(named);
        }
        keys.binding.get_or_insert_default();
        Self(keys)
    }

    /// Calls `start` at once with the keys in force, and puts them in force again at each poll of
    /// the future that it returns. It takes a closure because sqlx encrypts inside `.bind(...)`,
    /// before any poll.
    ///
    /// ```
    /// # let keys = sensitive_core::Keyring::new(sensitive_core::Key::generate());
    /// fn spawn(_: impl Future + Send + 'static) {}
    ///
    /// spawn(keys.scope().run(|| async { /* queries */ }));
    /// ```
    pub fn run<F: IntoFuture>(&self, start: impl FnOnce() -> F) -> Scoped<F::IntoFuture> {
        // Settled now, so that whoever polls the future lends it no binding.
        let keys = self.settled();
        let _restore = keys::enter(keys.clone());
        Scoped { future: Some(Box::pin(start().into_future())), keys }
    }

    /// Runs synchronous work with the keys in force, such as a query of diesel or rusqlite.
    ///
    /// What `work` returns is outside the scope. To scope an iterator or a stream, run each step of
    /// it here. With `futures`, that is
    /// `stream::poll_fn(move |task| scope.run_sync(|| rows.poll_next_unpin(task)))`.
    ///
    /// ```
    /// use sensitive_core::{BlindIndex, Key, Keyring};
    ///
    /// let scope = Keyring::new(Key::generate()).scope();
    /// let mut indexes = ["maria", "ana"].into_iter().map(|name| BlindIndex::new("name").of(name));
    /// let scoped = std::iter::from_fn(|| scope.run_sync(|| indexes.next()));
    /// assert_eq!(scoped.flatten().count(), 2);
    /// ```
    pub fn run_sync<R>(&self, work: impl FnOnce() -> R) -> R {
        let _restore = keys::enter(self.settled());
        work()
    }

    /// A scope may inherit its binding, but never its keyring.
    fn settled(&self) -> Keys {
        let Keys { keyring, is_wrong_keyring, .. } = self.0.clone();
        Keys { keyring, is_wrong_keyring, ..self.0.or_in_force() }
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
