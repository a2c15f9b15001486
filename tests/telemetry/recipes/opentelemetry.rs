use opentelemetry::trace::TracerProvider;
use opentelemetry_appender_tracing::layer::OpenTelemetryTracingBridge;
use opentelemetry_sdk::{logs::SdkLoggerProvider, trace::SdkTracerProvider};
use sensitive_core::Rules;
use sensitive_tracing::MaskedLayer;
use tracing_subscriber::{filter::LevelFilter, prelude::*};

pub fn subscriber(spans: &SdkTracerProvider, logs: &SdkLoggerProvider) -> tracing::Dispatch {
    let span_layer = tracing_opentelemetry::layer().with_tracer(spans.tracer("shop"));
    // This copy is given nothing. `set_parent` and `context` need to find one that is not wrapped.
    let findable = tracing_opentelemetry::layer().with_tracer(spans.tracer("shop"));
    tracing_subscriber::registry()
        .with(MaskedLayer::new(span_layer, Rules::common()))
        .with(findable.with_filter(LevelFilter::OFF))
        .with(MaskedLayer::new(OpenTelemetryTracingBridge::new(logs), Rules::common()))
        .with(LevelFilter::INFO)
        .into()
}
