//! What holds no secret comes out byte for byte as the stock formatter writes it.

use std::collections::BTreeMap;

use sensitive_core::Rules;
use sensitive_tracing::MaskWith;
use tracing::field::Empty;
use tracing::{Level, debug, error, info, info_span, warn};
use tracing_subscriber::fmt::format::JsonFields;

use crate::capture::{Failure, Memory, Setup, bridge_log};

fn assert_same(log: impl Fn()) {
    for setup in Setup::all() {
        let stock = setup.output(None, &log);
        assert!(!stock.is_empty());
        assert_eq!(setup.output(Some(&Rules::common()), &log), stock, "{setup:?}");
    }
}

#[test]
fn every_type_of_value() {
    assert_same(|| {
        info!(a = -1, b = u64::MAX, c = i128::MIN, d = u128::MAX, e = 1.0, f = f64::NAN, g = true);
        info!(at = 1_766_174_400_000_u64, none = None::<u8>, some = Some(1), empty = Empty);
        info!(text = "é \"q\"\n\u{1b}[31m", shown = %"a\tb", debug = ?"a\tb", blank = "");
        info!(bytes = &b"\xff\x00ab"[..], list = ?[1, 2], map = ?BTreeMap::from([("a", [1.5])]));
        info!(r#type = "a", r#ref = ?1, http.status = 200, "odd name" = 1, log.level = "x");
        warn!(target: "elsewhere", "colour \u{1b}[31m, a\nbreak and {:#?}", (1, "two"));
        info!(message = "a string", message = 2);
        error!(error = &*Failure::chain(&["outer", "middle \u{7}", "inner"]));
        error!(error = &*Failure::chain(&["alone"]));
    });
}

#[test]
fn many_fields_and_none() {
    assert_same(|| {
        info!(a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, i = 9, j = "ten", "more");
        info!(a = 1, b = 2, c = 3, "four");
        info!(a = 1, b = 2, c = 3, d = 4, "five");
        info_span!("bare").in_scope(|| info!(nothing = Empty));
    });
}

#[test]
fn spans_their_parents_and_later_fields() {
    assert_same(|| {
        let outer = info_span!("outer", id = 7, r#type = ?"x", late = Empty, later = Empty);
        let _entered = outer.enter();
        let inner = info_span!("inner", first = Empty, message = Empty);
        outer.record("late", "yes").record("later", 2.5).record("id", 8);
        inner.record("first", true).record("message", "\u{1b}[0m");
        info!("in the current span");
        info!(parent: &inner, "in a chosen one");
        info!(parent: None, "in none");
        info_span!(parent: None, "root", a = 1).in_scope(|| info!("in a new root"));
        info_span!(parent: &inner, "child", b = 2).in_scope(|| info!("in a child"));
        tracing::Span::current().record("late", "again").record("later", None::<u8>);
        info!("last");
    });
}

#[test]
fn json_fields_in_a_line_of_text_keep_its_colours() {
    let (stock, ours) = (Memory::default(), Memory::default());
    let builder = |memory: &Memory| {
        let builder = tracing_subscriber::fmt().with_writer(memory.clone()).with_ansi(true);
        builder.without_time().fmt_fields(JsonFields::new())
    };
    let log = || info!(id = 7, "hello");
    tracing::subscriber::with_default(builder(&stock).finish(), log);
    tracing::subscriber::with_default(builder(&ours).mask_with(Rules::common()), log);
    assert!(stock.text().contains('\u{1b}'));
    assert_eq!(ours.text(), stock.text());
}

#[test]
fn records_of_log() {
    bridge_log();
    assert_same(|| log::warn!(target: "old::token", "retry {}", 3));
}

#[test]
fn the_level_filter_holds() {
    let memory = Memory::default();
    let builder = tracing_subscriber::fmt().with_writer(memory.clone()).with_max_level(Level::WARN);
    tracing::subscriber::with_default(builder.mask_with(Rules::common()), || {
        debug!("quiet");
        warn!("loud");
    });
    assert!(memory.text().contains("loud") && !memory.text().contains("quiet"));
}
