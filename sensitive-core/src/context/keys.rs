//! The keys and binding in force on this thread.

use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};
use std::sync::Arc;

use crate::crypto::{Keyring, installed};
use crate::error::{Error, ErrorKind};

#[derive(Clone)]
pub(super) struct Keys {
    /// With none, the process's is used.
    pub(super) keyring: Option<Keyring>,
    pub(super) binding: Option<Arc<[u8]>>,
    /// Reads and finds what was stored under it, and never writes.
    pub(super) old_binding: Option<Arc<[u8]>>,
    /// Whether the request being served named another keyring, so that storage must not use this.
    pub(super) is_wrong_keyring: bool,
    /// The same, for the binding.
    pub(super) is_wrong_binding: bool,
}

impl Keys {
    pub(super) const NONE: Self = Self {
        keyring: None,
        binding: None,
        old_binding: None,
        is_wrong_keyring: false,
        is_wrong_binding: false,
    };

    pub(super) fn with_keyring(self, keyring: Keyring) -> Self {
        Self { keyring: Some(keyring), is_wrong_keyring: false, ..self }
    }

    pub(super) fn with_binding(self, binding: &[u8]) -> Self {
        Self { binding: Some(binding.into()), old_binding: None, is_wrong_binding: false, ..self }
    }

    #[inline]
    pub(super) fn is_set(&self) -> bool {
        self.keyring.is_some() || self.binding.is_some()
    }

    /// These keys, with what they leave unset taken from those in force.
    pub(super) fn or_in_force(&self) -> Self {
        with_in_force(|outer| {
            let keyed = if self.keyring.is_some() { self } else { outer };
            let bound = if self.binding.is_some() { self } else { outer };
            Self {
                keyring: keyed.keyring.clone(),
                is_wrong_keyring: keyed.is_wrong_keyring,
                binding: bound.binding.clone(),
                is_wrong_binding: bound.is_wrong_binding,
                old_binding: self.old_binding.as_ref().or(bound.old_binding.as_ref()).cloned(),
            }
        })
    }

    pub(super) fn binding(&self) -> &[u8] {
        self.binding.as_deref().unwrap_or_default()
    }

    fn using_keyring<R>(
        &self,
        work: impl FnOnce(&Keyring) -> Result<R, Error>,
    ) -> Result<R, Error> {
        match &self.keyring {
            Some(keyring) => work(keyring),
            None => installed::with_keyring(work),
        }
    }
}

/// Keys, and the task that put them in force.
struct InForce {
    keys: Keys,
    task: Option<TaskId>,
}

thread_local! {
    // Without a destructor this still works inside other thread-locals' destructors.
    static IN_FORCE: RefCell<ManuallyDrop<Option<InForce>>> = const { RefCell::new(ManuallyDrop::new(None)) };
}

#[cfg(feature = "tokio")]
use tokio::task::{Id as TaskId, try_id as running_task};

/// Only a runtime can tell its tasks apart.
#[cfg(not(feature = "tokio"))]
type TaskId = std::convert::Infallible;

#[cfg(not(feature = "tokio"))]
fn running_task() -> Option<TaskId> {
    None
}

/// A `LocalSet` or a `block_on` runs other tasks in the middle of ours, and they get no keys from it.
fn with_in_force<R>(work: impl FnOnce(&Keys) -> R) -> R {
    static NONE: Keys = Keys::NONE;
    IN_FORCE.with_borrow(|in_force| match &**in_force {
        Some(InForce { keys, task }) if *task == running_task() => work(keys),
        _ => work(&NONE),
    })
}

/// Puts back the outer keys when dropped.
#[must_use]
pub(super) struct Restore(Option<InForce>);

impl Drop for Restore {
    fn drop(&mut self) {
        IN_FORCE.with_borrow_mut(|in_force| mem::swap(&mut **in_force, &mut self.0));
    }
}

pub(super) fn enter(keys: Keys) -> Restore {
    let inner = InForce { keys, task: running_task() };
    Restore(IN_FORCE.with_borrow_mut(|outer| outer.replace(inner)))
}

/// Uses the keyring and binding in force. `work` must not call user code, which could enter a context.
#[inline]
pub(crate) fn with_keys<R>(
    work: impl FnOnce(&Keyring, &[u8]) -> Result<R, Error>,
) -> Result<R, Error> {
    with_in_force(|keys| keys.using_keyring(|keyring| work(keyring, keys.binding())))
}

/// Like [`with_keys`], and tries the old binding if a token fails authentication.
pub(crate) fn open_with<R>(open: impl Fn(&Keyring, &[u8]) -> Result<R, Error>) -> Result<R, Error> {
    with_in_force(|keys| {
        keys.using_keyring(|keyring| match (open(keyring, keys.binding()), &keys.old_binding) {
            (Err(error), Some(old)) if error.kind() == ErrorKind::Authentication => {
                open(keyring, old)
            }
            (settled, _) => settled,
        })
    })
}

/// Like [`with_keys`], for a lookup: what `work` gives under the binding, and then under the old one.
pub(crate) fn for_each_binding<R>(
    work: impl Fn(&Keyring, &[u8]) -> Result<Vec<R>, Error>,
) -> Result<Vec<R>, Error> {
    with_in_force(|keys| {
        keys.using_keyring(|keyring| {
            let mut all = work(keyring, keys.binding())?;
            if let Some(old) = &keys.old_binding {
                all.extend(work(keyring, old)?);
            }
            Ok(all)
        })
    })
}

/// Like [`with_keys`], for ids, whose key can exist with no keyring.
#[cfg(feature = "obfuscate")]
pub(crate) fn with_optional_keyring<R>(work: impl FnOnce(Option<&Keyring>) -> R) -> R {
    with_in_force(|keys| match &keys.keyring {
        Some(keyring) => work(Some(keyring)),
        None => installed::with_optional_keyring(work),
    })
}

/// Keeps a tenant's row from being stored, read or searched under other keys by oversight.
#[inline]
pub(crate) fn check_scope() -> Result<(), Error> {
    let cause = match with_in_force(|keys| (keys.is_wrong_keyring, keys.is_wrong_binding)) {
        (false, false) => return Ok(()),
        (true, _) => {
            "the request has keys of its own, but they are not in force here; run this in their `keyring.scope()`"
        }
        (false, true) => {
            "the request has a binding of its own, but it is not in force here; run this in a `KeyScope` with the same `bind`, and add `with_old_binding(\"\")` if rows were stored unbound"
        }
    };
    Err(Error::new(ErrorKind::NoKey, cause))
}
