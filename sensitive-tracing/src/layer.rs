//! `Masked` around the layer that `fmt::layer()` builds.

use std::marker::PhantomData;

use tracing_core::span::{Attributes, Id, Record};
use tracing_core::{Event, Subscriber};
use tracing_subscriber::fmt::{self as stock, FormattedFields};
use tracing_subscriber::layer::{Context, Layer};
use tracing_subscriber::registry::LookupSpan;

use crate::Masked;
use crate::masking::Policy;
use crate::output::thread_exit::{self, shielded};

/// The layers that print one span's fields from the same text.
///
/// The stock layer keeps that text under its field formatter's type, `N`. Ours is another type at
/// each level of a subscriber, but the layers in one `Vec` can still have the same.
struct Readers<N>(Vec<Policy>, PhantomData<fn(N)>);

impl<S, N, E, W> Layer<S> for Masked<stock::Layer<S, N, E, W>>
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: 'static,
    stock::Layer<S, N, E, W>: Layer<S>,
{
    fn on_event(&self, event: &Event<'_>, context: Context<'_, S>) {
        self.policy.mask_event(event).as_event(event, |event| {
            thread_exit::write(event, || self.inner.on_event(event, context));
        });
    }

    fn on_new_span(&self, attributes: &Attributes<'_>, id: &Id, context: Context<'_, S>) {
        thread_exit::watch_registry(|| context.current_span());
        let Some(span) = context.span(id) else { return };
        let earlier = span.extensions_mut().remove::<Readers<N>>();
        let mut readers = earlier.unwrap_or(Readers(Vec::new(), PhantomData));
        let (fields, all_agree) = self.policy.mask_shared(&readers.0, attributes);
        if !all_agree {
            span.extensions_mut().remove::<FormattedFields<N>>();
        }
        fields.as_attributes(attributes, |attributes| {
            shielded(|| self.inner.on_new_span(attributes, id, context.clone()))
        });
        readers.0.push(self.policy.clone());
        span.extensions_mut().replace(readers);
    }

    fn on_record(&self, id: &Id, values: &Record<'_>, context: Context<'_, S>) {
        // They are copied so that the span is not locked while a value's `Debug` runs.
        let others = context.span(id).and_then(|span| {
            let extensions = span.extensions();
            let readers = extensions.get::<Readers<N>>()?.0.iter();
            Some(readers.filter(|other| !other.is(&self.policy)).cloned().collect::<Vec<_>>())
        });
        let (fields, _) = self.policy.mask_shared(&others.unwrap_or_default(), values);
        fields.as_records(values, |values| self.inner.on_record(id, values, context.clone()));
    }

    fn on_enter(&self, id: &Id, context: Context<'_, S>) {
        thread_exit::watch_registry(|| context.current_span());
        shielded(|| self.inner.on_enter(id, context));
    }

    fn on_exit(&self, id: &Id, context: Context<'_, S>) {
        shielded(|| self.inner.on_exit(id, context));
    }

    fn on_close(&self, id: Id, context: Context<'_, S>) {
        shielded(|| self.inner.on_close(id, context));
    }
}
