//! `Masked` around the subscriber that `fmt()` builds.
//!
//! It has no `LookupSpan`, so a formatter that would see the clear values cannot be put on top.

use std::error::Error;

use tracing_core::span::{Attributes, Current, Id, Record};
use tracing_core::{Dispatch, Event, Interest, LevelFilter, Metadata, Subscriber};
use tracing_subscriber::util::SubscriberInitExt;

use crate::Masked;
use crate::output::thread_exit::{self, shielded};

/// The id of a span that was started too late in its thread's exit for the registry to keep it.
const NO_SPAN: u64 = u64::MAX;

impl<S: Subscriber + Send + Sync> Masked<S> {
    /// Installs this as the global subscriber, and for `log` too, as `fmt().init()` does.
    ///
    /// ```
    /// use sensitive_tracing::MaskWith;
    ///
    /// tracing_subscriber::fmt().mask_with(sensitive_core::Rules::common()).init();
    /// ```
    ///
    /// # Panics
    ///
    /// If a global subscriber or logger is already installed.
    pub fn init(self) {
        SubscriberInitExt::init(self);
    }

    /// Like [`init`](Self::init), with an error in place of the panic.
    ///
    /// ```
    /// use sensitive_tracing::MaskWith;
    ///
    /// let install = || tracing_subscriber::fmt().mask_with(sensitive_core::Rules::common()).try_init();
    /// assert!(install().is_ok());
    /// assert!(install().is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If a global subscriber or logger is already installed.
    pub fn try_init(self) -> Result<(), Box<dyn Error + Send + Sync>> {
        Ok(SubscriberInitExt::try_init(self)?)
    }
}

impl<S: Subscriber> Subscriber for Masked<S> {
    fn event(&self, event: &Event<'_>) {
        let fields = self.policy.mask_event(event);
        fields.as_event(event, |event| thread_exit::write(event, || self.inner.event(event)));
    }

    fn new_span(&self, span: &Attributes<'_>) -> Id {
        if thread_exit::is_exiting() {
            return Id::from_u64(NO_SPAN);
        }
        thread_exit::watch_registry(|| self.inner.current_span());
        self.policy.mask_span(span).as_attributes(span, |span| self.inner.new_span(span))
    }

    fn record(&self, span: &Id, values: &Record<'_>) {
        self.policy.mask_span(values).as_records(values, |values| {
            on_span(span, || self.inner.record(span, values));
        });
    }

    fn enter(&self, span: &Id) {
        on_span(span, || {
            thread_exit::watch_registry(|| self.inner.current_span());
            self.inner.enter(span);
        });
    }

    fn exit(&self, span: &Id) {
        on_span(span, || self.inner.exit(span));
    }

    fn clone_span(&self, span: &Id) -> Id {
        on_span(span, || self.inner.clone_span(span)).unwrap_or_else(|| span.clone())
    }

    fn try_close(&self, span: Id) -> bool {
        on_span(&span, || self.inner.try_close(span.clone())).unwrap_or(false)
    }

    fn current_span(&self) -> Current {
        if thread_exit::is_exiting() {
            return Current::none();
        }
        thread_exit::watch_registry(|| self.inner.current_span());
        self.inner.current_span()
    }

    fn on_register_dispatch(&self, dispatch: &Dispatch) {
        self.inner.on_register_dispatch(dispatch);
    }

    fn register_callsite(&self, metadata: &'static Metadata<'static>) -> Interest {
        self.inner.register_callsite(metadata)
    }

    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        shielded(|| self.inner.enabled(metadata)).unwrap_or(false)
    }

    fn event_enabled(&self, event: &Event<'_>) -> bool {
        self.inner.event_enabled(event)
    }

    fn max_level_hint(&self) -> Option<LevelFilter> {
        self.inner.max_level_hint()
    }

    fn record_follows_from(&self, span: &Id, follows: &Id) {
        self.inner.record_follows_from(span, follows);
    }
}

fn on_span<R>(span: &Id, step: impl FnOnce() -> R) -> Option<R> {
    if span.into_u64() == NO_SPAN { None } else { shielded(step) }
}
