use sensitive_core::Rules;
use sensitive_tracing::MaskedLayer;
use sentry_core::protocol::Event;
use sentry_tracing::{ErrorLayer, LogLayer, SpanLayer};
use tracing_subscriber::{filter::LevelFilter, prelude::*};

pub fn subscriber() -> tracing::Dispatch {
    tracing_subscriber::registry()
        .with(MaskedLayer::new(SpanLayer::new(), Rules::common()).with_filter(LevelFilter::INFO))
        .with(MaskedLayer::new(LogLayer::new(), Rules::common()).with_filter(LevelFilter::INFO))
        .with(MaskedLayer::new(ErrorLayer::new(), Rules::common()).with_filter(LevelFilter::ERROR))
        .into()
}

pub fn mask_messages(mut event: Event<'static>) -> Option<Event<'static>> {
    let errors = event.exception.iter_mut().map(|error| &mut error.value);
    for text in errors.chain([&mut event.message]).flatten() {
        Rules::common().protector().text(&std::mem::take(text), text).ok()?;
    }
    Some(event)
}
