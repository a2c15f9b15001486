//! The keys and binding in force on this thread.

use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::sync::Arc;

use crate::crypto::{Keyring, installed};
use crate::error::{Error, ErrorKind};

/// With no keyring, the process's is used.
#[derive(Clone)]
pub(super) struct Keys {
    pub(super) keyring: Option<Keyring>,
    pub(super) binding: Option<Arc<[u8]>>,
}

thread_local! {
    // Without a destructor this still works inside other thread-locals' destructors.
    static KEYS: RefCell<ManuallyDrop<Keys>> = const { RefCell::new(ManuallyDrop::new(Keys::NONE)) };

    /// Whether a request with keys of its own is being served, so that the process's are a mistake.
    static SCOPE_REQUIRED: Cell<bool> = const { Cell::new(false) };
}

impl Keys {
    pub(super) const NONE: Self = Self { keyring: None, binding: None };

    #[inline]
    pub(super) fn is_set(&self) -> bool {
        self.keyring.is_some() || self.binding.is_some()
    }

    /// These keys, with what they leave unset taken from those in force.
    pub(super) fn or_in_force(&self) -> Self {
        KEYS.with_borrow(|outer| Self {
            keyring: self.keyring.as_ref().or(outer.keyring.as_ref()).cloned(),
            binding: self.binding.as_ref().or(outer.binding.as_ref()).cloned(),
        })
    }
}

/// Puts back the outer keys when dropped.
#[must_use]
pub(super) struct Restore(Keys);

impl Drop for Restore {
    fn drop(&mut self) {
        KEYS.with_borrow_mut(|keys| mem::swap(&mut **keys, &mut self.0));
    }
}

pub(super) fn enter(keys: Keys) -> Restore {
    Restore(KEYS.with_borrow_mut(|outer| mem::replace(&mut **outer, keys)))
}

/// Uses the keyring and binding in force. `work` must not call user code, which could enter a context.
#[inline]
pub(crate) fn with_keys<R>(
    work: impl FnOnce(&Keyring, &[u8]) -> Result<R, Error>,
) -> Result<R, Error> {
    KEYS.with_borrow(|keys| {
        let binding = keys.binding.as_deref().unwrap_or_default();
        match &keys.keyring {
            Some(keyring) => work(keyring, binding),
            None => installed::with_keyring(|keyring| work(keyring, binding)),
        }
    })
}

/// Like [`with_keys`], for ids, whose key can exist with no keyring.
#[cfg(feature = "obfuscate")]
pub(crate) fn with_optional_keyring<R>(work: impl FnOnce(Option<&Keyring>) -> R) -> R {
    KEYS.with_borrow(|keys| match &keys.keyring {
        Some(keyring) => work(Some(keyring)),
        None => installed::with_optional_keyring(work),
    })
}

/// While `work` runs, [`check_scope`] refuses the process's keyring.
pub(crate) fn requiring_scope<R>(work: impl FnOnce() -> R) -> R {
    struct Reset(bool);

    impl Drop for Reset {
        fn drop(&mut self) {
            SCOPE_REQUIRED.set(self.0);
        }
    }

    let _reset = Reset(SCOPE_REQUIRED.replace(true));
    work()
}

/// Keeps a tenant's row from being stored or searched under the process's key by oversight.
#[inline]
pub(crate) fn check_scope() -> Result<(), Error> {
    if SCOPE_REQUIRED.get() && KEYS.with_borrow(|keys| keys.keyring.is_none()) {
        return Err(Error::new(
            ErrorKind::NoKey,
            "the request has keys of its own, but none are in force here; run this in `keyring.scope()`",
        ));
    }
    Ok(())
}
