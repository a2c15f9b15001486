//! The context in force on this thread.
//!
//! Serde gives a `Serialize` impl no way to receive state, so it travels in thread-locals that
//! are set for the length of one synchronous call.

use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};

use super::{Audience, Context, View};
#[cfg(feature = "encrypt")]
use crate::{crypto::Keyring, crypto::installed, error::Error};

/// What every protected field checks, kept apart so that checking and switching it cost little.
#[derive(Clone, Copy)]
struct State {
    view: View,
    /// Whether the audiences and values in `SETTINGS` are this context's, or an outer one's.
    own_settings: bool,
    /// Whether the format may have no field names, so that no field can be left out.
    positional: bool,
    /// Whether the output is for a log, so that no value inside it may choose another view.
    printing: bool,
}

thread_local! {
    static STATE: Cell<State> = const { Cell::new(State { view: View::Plain, own_settings: false, positional: false, printing: false }) };

    // Without a destructor this still works inside other thread-locals' destructors. Nothing
    // leaks, because each scope takes out what it put in.
    static SETTINGS: RefCell<ManuallyDrop<Context>> = const { RefCell::new(ManuallyDrop::new(Context::new())) };
}

/// Puts back the outer context when dropped.
#[must_use]
pub(crate) struct Restore {
    state: State,
    settings: Option<Context>,
}

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        STATE.set(self.state);
        if let Some(outer) = self.settings.take() {
            swap_settings(outer);
        }
    }
}

fn swap_settings(new: Context) -> Context {
    SETTINGS.with_borrow_mut(|settings| mem::replace(&mut **settings, new))
}

#[inline]
pub(super) fn enter(context: &Context) -> Restore {
    let own_settings = context.audiences.is_some() || context.values.is_some();
    #[cfg(feature = "encrypt")]
    let own_settings = own_settings || context.keyring.is_some() || context.binding.is_some();
    Restore {
        settings: own_settings.then(|| swap_settings(with_inherited_keys(context.clone()))),
        state: STATE.replace(State {
            view: context.view,
            own_settings,
            positional: false,
            printing: false,
        }),
    }
}

fn with_inherited_keys(context: Context) -> Context {
    #[cfg(feature = "encrypt")]
    let context = SETTINGS.with_borrow(|outer| Context {
        keyring: context.keyring.or_else(|| outer.keyring.clone()),
        binding: context.binding.or_else(|| outer.binding.clone()),
        ..context
    });
    context
}

/// Enters the masked view with the context's keys and values, and with no audience.
#[inline]
pub(crate) fn enter_printing(context: &Context) -> Restore {
    let restore = enter(&Context { view: View::Masked, audiences: None, ..context.clone() });
    STATE.set(State { printing: true, ..STATE.get() });
    restore
}

/// Enters the context of a value that is being serialized.
#[inline]
pub(super) fn enter_nested(context: &Context) -> Restore {
    let outer = STATE.get();
    let restore = if outer.printing { enter_printing(context) } else { enter(context) };
    // An outer mask may have hidden from the serializer that the format is positional.
    STATE.set(State { positional: outer.positional, ..STATE.get() });
    restore
}

/// Notes the format being written. One that is not human-readable may have no field names.
#[inline]
pub(crate) fn note_format(human_readable: bool) -> Option<Restore> {
    (!human_readable).then(|| {
        let state = STATE.get();
        STATE.set(State { positional: true, ..state });
        Restore { state, settings: None }
    })
}

#[inline]
pub(crate) fn is_positional() -> bool {
    STATE.get().positional
}

#[inline]
pub(crate) fn view() -> View {
    STATE.get().view
}

pub(crate) fn holds_any(audiences: &[Audience]) -> bool {
    STATE.get().own_settings
        && SETTINGS.with_borrow(|settings| {
            settings.audiences().iter().any(|held| audiences.contains(held))
        })
}

/// The context in force, as a value to hand to a user's function.
pub(crate) fn current() -> Context {
    let state = STATE.get();
    if state.own_settings {
        SETTINGS.with_borrow(|settings| Context::clone(settings))
    } else {
        with_inherited_keys(Context::of(state.view))
    }
}

/// Uses the keyring and binding in force. `work` must not call user code, which could enter a context.
#[cfg(feature = "encrypt")]
pub(crate) fn with_keys<R>(
    work: impl FnOnce(&Keyring, &[u8]) -> Result<R, Error>,
) -> Result<R, Error> {
    SETTINGS.with_borrow(|settings| {
        let binding = settings.binding.as_deref().unwrap_or_default();
        match &settings.keyring {
            Some(keyring) => work(keyring, binding),
            None => installed::with_keyring(|keyring| work(keyring, binding)),
        }
    })
}

/// Like [`with_keys`], for ids, whose key can exist with no keyring.
#[cfg(feature = "obfuscate")]
pub(crate) fn with_optional_keyring<R>(work: impl FnOnce(Option<&Keyring>) -> R) -> R {
    SETTINGS.with_borrow(|settings| match &settings.keyring {
        Some(keyring) => work(Some(keyring)),
        None => installed::with_optional_keyring(work),
    })
}
