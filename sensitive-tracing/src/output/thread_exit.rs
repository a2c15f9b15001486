//! Logging from a thread-local's destructor.
//!
//! The stock layer's buffer and the registry's stack of spans are thread-locals too, and panic once
//! they have been destroyed. A panic in such a destructor aborts the process. Destructors run in
//! reverse order of first use, so a watcher that is first used just after one of them warns in time.

use std::cell::Cell;
use std::fmt::{Debug, Write as _};
use std::io::{self, Write as _};
use std::panic::{AssertUnwindSafe, catch_unwind};

use tracing_core::span::Current;
use tracing_core::{Event, Field};

struct Watcher;

impl Drop for Watcher {
    fn drop(&mut self) {
        IS_EXITING.set(true);
    }
}

thread_local! {
    static BUFFER_WATCHER: Watcher = const { Watcher };
    static REGISTRY_WATCHER: Watcher = const { Watcher };
    static IS_REGISTRY_WATCHED: Cell<bool> = const { Cell::new(false) };
    static IS_EXITING: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn is_exiting() -> bool {
    IS_EXITING.get()
}

/// Call this while the stock buffer is in use.
pub(super) fn watch_buffer() {
    let _ = BUFFER_WATCHER.try_with(|_| ());
}

/// `current_span` asks the registry, which makes sure that its thread-locals have been used.
pub(crate) fn watch_registry(current_span: impl FnOnce() -> Current) {
    if !IS_REGISTRY_WATCHED.replace(true) {
        current_span();
        let _ = REGISTRY_WATCHER.try_with(|_| ());
    }
}

/// Has `stock` write a masked event if it still can, and otherwise writes it to standard error.
pub(crate) fn write(event: &Event<'_>, stock: impl FnOnce()) {
    if is_exiting() { write_to_stderr(event) } else { stock() }
}

#[cold]
fn write_to_stderr(event: &Event<'_>) {
    let (level, target) = (event.metadata().level(), event.metadata().target());
    let mut line = format!("[logged while its thread was exiting] {level} {target}:");
    event.record(&mut |field: &Field, value: &dyn Debug| {
        let _ = write!(line, " {field}={value:?}");
    });
    // A value must not be able to forge a line or drive the terminal.
    let _ = writeln!(io::stderr(), "{}", line.replace(char::is_control, " "));
}

/// Runs a step that may need those thread-locals, and that cannot be left out in case it does not.
pub(crate) fn shielded<R>(step: impl FnOnce() -> R) -> Option<R> {
    if is_exiting() { catch_unwind(AssertUnwindSafe(step)).ok() } else { Some(step()) }
}
