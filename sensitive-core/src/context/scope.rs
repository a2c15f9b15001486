//! The view, audiences and values in force on this thread.
//!
//! Serde gives a `Serialize` impl no way to receive state, so it travels in thread-locals that
//! are set for the length of one synchronous call.

use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};

#[cfg(feature = "encrypt")]
use super::keys;
#[cfg(feature = "encrypt")]
pub(crate) use super::keys::with_keys;
use super::{Audience, Context, View};

/// What every protected field checks, kept apart so that checking and switching it cost little.
#[derive(Clone, Copy)]
struct State {
    view: View,
    /// Whether a context or a wrapper chose the view, or it is only the default.
    chosen: bool,
    /// Whether the audiences and values in `SETTINGS` are this context's, or an outer one's.
    own_settings: bool,
    /// Whether the format may have no field names, so that no field can be left out.
    positional: bool,
    holds_against: HoldsAgainst,
}

/// Which values inside the one being written may not choose another view.
#[derive(Clone, Copy, PartialEq)]
enum HoldsAgainst {
    Nothing,
    /// `Stored` and `Plain`, which are part of a type and know nothing of where it is going.
    Wrappers,
    /// Those and any `Applied`, for text that is printed.
    All,
}

impl State {
    const fn of(view: View) -> Self {
        Self {
            view,
            chosen: true,
            own_settings: false,
            positional: false,
            holds_against: HoldsAgainst::Nothing,
        }
    }
}

thread_local! {
    static STATE: Cell<State> = const { Cell::new(State { chosen: false, ..State::of(View::Plain) }) };

    // Without a destructor this still works inside other thread-locals' destructors. Nothing
    // leaks, because each scope takes out what it put in.
    static SETTINGS: RefCell<ManuallyDrop<Context>> = const { RefCell::new(ManuallyDrop::new(Context::new())) };
}

/// Puts back the outer context when dropped.
#[must_use]
pub(crate) struct Restore {
    _view: RestoreView,
    _settings: Option<RestoreSettings>,
    #[cfg(feature = "encrypt")]
    _keys: Option<keys::Restore>,
}

/// Puts back the outer view when dropped.
#[must_use]
pub(crate) struct RestoreView(State);

impl Drop for RestoreView {
    #[inline]
    fn drop(&mut self) {
        STATE.set(self.0);
    }
}

struct RestoreSettings(Context);

impl Drop for RestoreSettings {
    fn drop(&mut self) {
        swap_settings(mem::take(&mut self.0));
    }
}

fn swap_settings(new: Context) -> Context {
    SETTINGS.with_borrow_mut(|settings| mem::replace(&mut **settings, new))
}

#[inline]
fn enter_as(context: &Context, state: State) -> Restore {
    let own_settings = context.audiences.is_some() || context.values.is_some();
    Restore {
        _settings: own_settings.then(|| RestoreSettings(swap_settings(context.clone()))),
        #[cfg(feature = "encrypt")]
        _keys: context.keys.is_set().then(|| keys::enter(context.keys.or_in_force())),
        _view: RestoreView(STATE.replace(State { own_settings, ..state })),
    }
}

#[inline]
pub(super) fn enter(context: &Context) -> Restore {
    enter_as(context, State::of(context.view))
}

/// Enters the masked view with the context's keys and values, and with no audience.
#[inline]
pub(crate) fn enter_printing(context: &Context) -> Restore {
    let state = State { holds_against: HoldsAgainst::All, ..State::of(View::Masked) };
    enter_as(&Context { audiences: None, ..context.clone() }, state)
}

/// Enters the view of a token's content, in which no rule or wrapper may lose anything.
#[inline]
pub(crate) fn enter_clear() -> RestoreView {
    let state = State { holds_against: HoldsAgainst::Wrappers, ..State::of(View::Revealed) };
    RestoreView(STATE.replace(state))
}

/// Enters the context of a value that is being serialized.
#[inline]
pub(super) fn enter_nested(context: &Context) -> Restore {
    let outer = STATE.get();
    let restore = match (outer.holds_against, context.view) {
        (HoldsAgainst::All, _) => enter_printing(context),
        (_, View::Masked) => enter_as(
            context,
            State { holds_against: HoldsAgainst::Wrappers, ..State::of(View::Masked) },
        ),
        _ => enter(context),
    };
    // An outer mask may have hidden from the serializer that the format is positional.
    STATE.set(State { positional: outer.positional, ..STATE.get() });
    restore
}

/// Enters the view of `Stored` or `Plain`, unless the one in force holds against them.
#[inline]
pub(crate) fn enter_wrapper(view: View) -> RestoreView {
    let outer = STATE.get();
    if outer.holds_against == HoldsAgainst::Nothing {
        STATE.set(State { positional: outer.positional, ..State::of(view) });
    }
    RestoreView(outer)
}

/// Notes the format being written. One that is not human-readable may have no field names.
#[inline]
pub(crate) fn note_format(human_readable: bool) -> Option<RestoreView> {
    (!human_readable).then(|| RestoreView(STATE.replace(State { positional: true, ..STATE.get() })))
}

#[inline]
pub(crate) fn is_positional() -> bool {
    STATE.get().positional
}

#[inline]
pub(crate) fn view() -> View {
    STATE.get().view
}

#[inline]
pub(crate) fn is_view_chosen() -> bool {
    STATE.get().chosen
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
    let settings = if state.own_settings {
        SETTINGS.with_borrow(|settings| Context::clone(settings))
    } else {
        Context::new()
    };
    Context {
        view: state.view,
        #[cfg(feature = "encrypt")]
        keys: keys::Keys::NONE.or_in_force(),
        ..settings
    }
}
