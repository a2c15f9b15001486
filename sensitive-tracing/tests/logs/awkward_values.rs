//! Values that fail, panic, never end or are huge cost only their own field.

use std::cell::Cell;
use std::error::Error;
use std::fmt;

use sensitive_core::Rules;
use serde_json::json;
use tracing::{error, info, info_span};

use crate::capture::{Printing, Setup, fields};

fn assert_replaced(value: &dyn fmt::Debug, notice: &str) {
    let log = |value: &dyn fmt::Debug| {
        info_span!("job", ?value).in_scope(|| info!(?value, id = 7, "still here"));
    };
    for setup in Setup::all().filter(|setup| setup.has_colours && setup.has_span_events) {
        let expected = setup.output(None, || log(&format_args!("{notice}")));
        assert_eq!(setup.output(Some(&Rules::common()), || log(value)), expected, "{setup:?}");
    }
}

#[test]
fn a_debug_that_fails() {
    let failing = Printing(|f| f.write_str("4111 1111 1111").and(Err(fmt::Error)));
    assert_replaced(&failing, "<unprintable>");
}

#[test]
fn a_debug_that_panics() {
    let panicking = Printing(|f| f.write_str("4111 1111 1111").map(|()| panic!("a mistake")));
    assert_replaced(&panicking, "<unprintable>");
}

#[test]
fn a_debug_that_never_ends() {
    let piece = "x".repeat(1 << 20);
    assert_replaced(&Printing(|f| (0_u64..).try_for_each(|_| f.write_str(&piece))), "<too large>");
}

#[test]
fn a_debug_runs_once() {
    for setup in Setup::all() {
        let runs = Cell::new(0);
        let counting = Printing(|f| write!(f, "{}", runs.replace(runs.get() + 1)));
        setup.output(Some(&Rules::common()), || info!(?counting));
        assert_eq!(runs.get(), 1, "{setup:?}");
    }
}

#[test]
fn huge_values() {
    let (long, too_long) = ("word ".repeat(400_000), "x".repeat((16 << 20) + 1));
    let logged = fields(&Rules::common(), || {
        info!(a = too_long, b = too_long.as_bytes(), "{long} password=hunter2");
    });
    let message = format!("{long} password=****");
    assert!(logged == json!({ "message": message, "a": "<too large>", "b": "<too large>" }));
}

#[test]
fn an_error_that_is_its_own_source() {
    #[derive(Debug)]
    struct Circular;

    impl fmt::Display for Circular {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("pin=1234")
        }
    }

    impl Error for Circular {
        fn source(&self) -> Option<&(dyn Error + 'static)> {
            Some(&Circular)
        }
    }

    let logged = Setup::TEXT.output(Some(&Rules::common()), || error!(e = &Circular as &dyn Error));
    assert!(logged.ends_with("pin=****, <too large>]\n") && !logged.contains("1234"), "{logged}");
}
