//! Masking for a layer that is no formatter.

use std::fmt;

use sensitive_core::Rules;
use tracing_core::span::{Attributes, Id, Record};
use tracing_core::{Dispatch, Event, Interest, Metadata, Subscriber};
use tracing_subscriber::layer::{Context, Layer};

use crate::masking::Policy;

/// Gives a layer, such as one for OpenTelemetry or Sentry, its events and spans with the rules
/// applied. For a `fmt::layer()`, use [`mask_with`](crate::MaskWith::mask_with), which also keeps
/// it from printing the span fields that another formatter has kept.
///
/// ```
/// use sensitive_core::Rules;
/// use sensitive_tracing::MaskedLayer;
/// use tracing_subscriber::{filter::LevelFilter, layer::Identity, prelude::*};
///
/// let exporter = Identity::new();
/// let masked = MaskedLayer::new(exporter, Rules::common());
/// tracing_subscriber::registry().with(masked.with_filter(LevelFilter::INFO)).init();
/// ```
///
/// The layer inside cannot be found by a downcast, so put its filter outside, as here. Its
/// `event_enabled` sees the clear event, to decide whether there is anything to mask.
#[must_use = "nothing is logged until this is added to a subscriber"]
pub struct MaskedLayer<L> {
    inner: L,
    policy: Policy,
}

impl<L> MaskedLayer<L> {
    /// Applies `rules` to every field and message before `layer` is given it.
    pub fn new(layer: L, rules: Rules) -> Self {
        Self { inner: layer, policy: Policy::new(rules) }
    }
}

impl<L> fmt::Debug for MaskedLayer<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MaskedLayer").finish_non_exhaustive()
    }
}

// `max_level_hint` is not passed on: that of a filter inside would be taken to hold for all layers.
impl<S: Subscriber, L: Layer<S>> Layer<S> for MaskedLayer<L> {
    fn on_event(&self, event: &Event<'_>, context: Context<'_, S>) {
        self.policy.mask_event(event).as_event(event, |event| self.inner.on_event(event, context));
    }

    fn on_new_span(&self, span: &Attributes<'_>, id: &Id, context: Context<'_, S>) {
        let fields = self.policy.mask_span(span);
        fields.as_attributes(span, |span| self.inner.on_new_span(span, id, context));
    }

    fn on_record(&self, id: &Id, values: &Record<'_>, context: Context<'_, S>) {
        let fields = self.policy.mask_span(values);
        fields.as_records(values, |values| self.inner.on_record(id, values, context.clone()));
    }

    fn on_register_dispatch(&self, dispatch: &Dispatch) {
        self.inner.on_register_dispatch(dispatch);
    }

    fn on_layer(&mut self, subscriber: &mut S) {
        self.inner.on_layer(subscriber);
    }

    fn register_callsite(&self, metadata: &'static Metadata<'static>) -> Interest {
        self.inner.register_callsite(metadata)
    }

    fn enabled(&self, metadata: &Metadata<'_>, context: Context<'_, S>) -> bool {
        self.inner.enabled(metadata, context)
    }

    fn event_enabled(&self, event: &Event<'_>, context: Context<'_, S>) -> bool {
        self.inner.event_enabled(event, context)
    }

    fn on_follows_from(&self, id: &Id, follows: &Id, context: Context<'_, S>) {
        self.inner.on_follows_from(id, follows, context);
    }

    fn on_enter(&self, id: &Id, context: Context<'_, S>) {
        self.inner.on_enter(id, context);
    }

    fn on_exit(&self, id: &Id, context: Context<'_, S>) {
        self.inner.on_exit(id, context);
    }

    fn on_close(&self, id: Id, context: Context<'_, S>) {
        self.inner.on_close(id, context);
    }

    fn on_id_change(&self, old: &Id, new: &Id, context: Context<'_, S>) {
        self.inner.on_id_change(old, new, context);
    }
}
