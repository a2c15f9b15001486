//! What the real SDK exports under the manual's recipe.

use std::sync::{Arc, Mutex};

use opentelemetry::logs::AnyValue;
use opentelemetry::trace::{SpanContext, SpanId, TraceContextExt, TraceFlags, TraceId, TraceState};
use opentelemetry::{Context, KeyValue};
use opentelemetry_sdk::error::OTelSdkResult;
use opentelemetry_sdk::logs::{LogBatch, LogExporter, SdkLogRecord, SdkLoggerProvider};
use opentelemetry_sdk::trace::{SdkTracerProvider, SpanData, SpanExporter};
use tracing::field::Empty;
use tracing::{dispatcher, error, info, info_span};
use tracing_opentelemetry::OpenTelemetrySpanExt;

use crate::capture::Failure;
use crate::recipes;

/// The SDK's own exporters to memory would bring in its metrics and tokio.
#[derive(Clone, Debug, Default)]
struct Memory {
    spans: Arc<Mutex<Vec<SpanData>>>,
    logs: Arc<Mutex<Vec<SdkLogRecord>>>,
}

impl SpanExporter for Memory {
    async fn export(&self, batch: Vec<SpanData>) -> OTelSdkResult {
        self.spans.lock().unwrap().extend(batch);
        Ok(())
    }
}

impl LogExporter for Memory {
    async fn export(&self, batch: LogBatch<'_>) -> OTelSdkResult {
        self.logs.lock().unwrap().extend(batch.iter().map(|(record, _)| record.clone()));
        Ok(())
    }
}

fn exported(work: impl FnOnce()) -> (Vec<SpanData>, Vec<SdkLogRecord>) {
    let memory = Memory::default();
    let spans = SdkTracerProvider::builder().with_simple_exporter(memory.clone()).build();
    let logs = SdkLoggerProvider::builder().with_simple_exporter(memory.clone()).build();
    dispatcher::with_default(&recipes::opentelemetry::subscriber(&spans, &logs), work);
    (memory.spans.lock().unwrap().clone(), memory.logs.lock().unwrap().clone())
}

#[test]
fn spans_their_events_and_logs_are_masked() {
    let (spans, logs) = exported(|| {
        let name = "mail ana@example.com";
        let span = info_span!("job", otel.name = name, password = "hunter2", token = Empty, id = 7);
        span.record("token", "hunter2").in_scope(|| {
            info!(api_key = "hunter2", attempt = 2, "welcome, ana@example.com");
            error!(error = &*Failure::chain(&["no mail to ana@example.com", "password=hunter2"]));
        });
    });
    let all = format!("{spans:?} {logs:?}");
    assert!(!all.contains("hunter2") && !all.contains("ana@"), "{all}");

    let ([span], [welcome, _]) = (&spans[..], &logs[..]) else { panic!("{all}") };
    assert_eq!(span.name, "mail a****@example.com");
    for expected in
        [KeyValue::new("password", "****"), KeyValue::new("token", "****"), KeyValue::new("id", 7)]
    {
        assert!(span.attributes.contains(&expected), "{expected:?} in {span:?}");
    }
    assert_eq!(span.events[0].name, "welcome, a****@example.com");
    assert_eq!(welcome.body(), Some(&AnyValue::from("welcome, a****@example.com")));
    let attributes: Vec<_> = welcome.attributes_iter().cloned().collect();
    assert_eq!(attributes, [("api_key".into(), "****".into()), ("attempt".into(), 2.into())]);
    assert_eq!(welcome.trace_context().unwrap().span_id, span.span_context.span_id());
}

#[test]
fn a_trace_is_still_continued_and_passed_on() {
    let (trace, parent) = (TraceId::from(1), SpanId::from(2));
    let remote = SpanContext::new(trace, parent, TraceFlags::SAMPLED, true, TraceState::NONE);
    let mut passed_on = None;
    let (spans, _) = exported(|| {
        let span = info_span!("request");
        span.set_parent(Context::new().with_remote_span_context(remote)).unwrap();
        passed_on = Some(span.context().span().span_context().clone());
    });
    let [span] = &spans[..] else { panic!("{spans:?}") };
    assert_eq!((span.span_context.trace_id(), span.parent_span_id), (trace, parent));
    assert_eq!(passed_on.as_ref(), Some(&span.span_context));
}
