//! A masked layer keeps to its own rules, whatever stands beside it.

use sensitive_core::{Mask, Rules};
use sensitive_tracing::{MaskWith, MaskedLayer};
use tracing::field::Empty;
use tracing::subscriber::with_default;
use tracing::{Subscriber, info, info_span, warn, warn_span};
use tracing_subscriber::filter::LevelFilter;
use tracing_subscriber::registry::LookupSpan;
use tracing_subscriber::{Layer, fmt, prelude::*, registry};

use crate::capture::Memory;

fn layer<S>(memory: &Memory, rules: Option<Rules>) -> Box<dyn Layer<S> + Send + Sync>
where
    S: Subscriber + for<'a> LookupSpan<'a>,
{
    let layer = fmt::layer().with_writer(memory.clone()).with_ansi(false);
    let layer = layer.without_time().with_target(false).with_level(false);
    match rules {
        Some(rules) => layer.mask_with(rules).boxed(),
        None => layer.boxed(),
    }
}

fn hiding(name: &str) -> Option<Rules> {
    Some(Rules::builder().name(name, Mask::redact()).build().unwrap())
}

fn log() {
    let span = info_span!("job", a = %"one", b = %"two", id = 7, late.a = Empty);
    span.record("late.a", "three").in_scope(|| info!(a = %"one", b = %"two"));
}

#[test]
fn beside_a_clear_layer() {
    let (clear, masked) = (Memory::default(), Memory::default());
    with_default(registry().with(vec![layer(&clear, None), layer(&masked, hiding("a"))]), log);
    assert_eq!(clear.text(), "job{a=one b=two id=7 late.a=\"three\"}: a=one b=two\n");
    assert_eq!(masked.text(), "job{a=**** b=two id=7 late.a=\"****\"}: a=**** b=two\n");
}

#[test]
fn on_top_of_one_with_other_rules() {
    let (first, second) = (Memory::default(), Memory::default());
    let subscriber = registry().with(layer(&first, hiding("a"))).with(layer(&second, hiding("b")));
    with_default(subscriber, log);
    assert_eq!(first.text(), "job{a=**** b=two id=7 late.a=\"****\"}: a=**** b=two\n");
    assert_eq!(second.text(), "job{a=one b=**** id=7 late.a=\"three\"}: a=one b=****\n");
}

#[test]
fn in_one_list_span_fields_are_hidden_if_either_hides_them() {
    let (first, second) = (Memory::default(), Memory::default());
    let layers = vec![layer(&first, hiding("b")), layer(&second, hiding("a"))];
    with_default(registry().with(layers), log);
    for (memory, event) in [(first, "a=one b=****\n"), (second, "a=**** b=two\n")] {
        let text = memory.text();
        let (span, fields) = text.split_once(": ").unwrap();
        assert!(span.starts_with(r#"job{a="****" b="****" id=7 late.a="****""#), "{span}");
        assert!(!span.contains("three"), "{span}");
        assert_eq!(fields, event);
    }
}

#[test]
fn under_its_own_filter() {
    let (all, loud) = (Memory::default(), Memory::default());
    let filtered = layer(&loud, hiding("a")).with_filter(LevelFilter::WARN);
    with_default(registry().with(layer(&all, hiding("a"))).with(filtered), || {
        info_span!("job", a = 1).in_scope(|| {
            info!("quiet");
            warn!(a = %"one");
        });
    });
    assert_eq!(all.text(), "job{a=\"****\"}: quiet\njob{a=\"****\"}: a=****\n");
    assert_eq!(loud.text(), "a=****\n");
}

#[test]
fn any_layer_can_be_wrapped_and_a_filter_inside_holds_for_it_alone() {
    let (all, loud) = (Memory::default(), Memory::default());
    let filtered = layer(&loud, None).with_filter(LevelFilter::WARN);
    let wrapped = MaskedLayer::new(filtered, hiding("a").unwrap());
    with_default(registry().with(wrapped).with(layer(&all, hiding("b"))), || {
        warn_span!("job", a = 1, late.a = Empty).record("late.a", 2).in_scope(|| {
            info!("quiet");
            warn!(a = %"one");
        });
    });
    assert_eq!(all.text(), "job{a=1 late.a=2}: quiet\njob{a=1 late.a=2}: a=one\n");
    assert_eq!(loud.text(), "job{a=\"****\" late.a=\"****\"}: a=****\n");
}
