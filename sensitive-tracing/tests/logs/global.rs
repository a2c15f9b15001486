//! What only a global subscriber is asked to do: log from inside a `Debug`, and from the destructor
//! of a thread-local. Each case runs in a process of its own.

use std::cell::Cell;
use std::process::Command;
use std::{env, fmt, thread};

use sensitive_core::Rules;
use tracing::field::{Empty, debug};
use tracing::{dispatcher, info, info_span};

use crate::capture::{Memory, Printing, Setup};

const SETUP: &str = "SENSITIVE_TEST_SETUP";

/// Runs the calling test again under each of a few set-ups, and gives each run's standard error.
fn in_own_processes(case: impl FnOnce(Setup, &Memory)) -> Vec<String> {
    let mut setups = Setup::all().filter(|setup| setup.has_colours);
    if let Ok(index) = env::var(SETUP) {
        let (setup, memory) = (setups.nth(index.parse().unwrap()).unwrap(), Memory::default());
        dispatcher::set_global_default(setup.dispatch(Some(&Rules::common()), &memory)).unwrap();
        case(setup, &memory);
        assert!(!memory.text().contains("hunter2"));
        return Vec::new();
    }
    let run = |(index, setup): (usize, Setup)| {
        let output = Command::new(env::current_exe().unwrap())
            .args(["--exact", thread::current().name().unwrap(), "--nocapture"])
            .env(SETUP, index.to_string())
            .output()
            .unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(
            String::from_utf8_lossy(&output.stdout).contains("1 passed"),
            "{setup:?}: {stderr}"
        );
        assert!(!stderr.contains("panicked"), "{setup:?}: {stderr}");
        stderr
    };
    setups.enumerate().map(run).collect()
}

#[test]
fn a_debug_that_logs() {
    in_own_processes(|_, memory| {
        let chatty = Printing(|f| {
            info!("inner password=hunter2");
            f.write_str("outer token=hunter2")
        });
        let span = info_span!("job", first = ?chatty, later = Empty).entered();
        // The stock layer would run this `Debug` with the span locked, and wait for itself.
        span.record("later", debug(&chatty));
        info!(?chatty);
        assert_eq!(memory.text().matches("inner password=****").count(), 3);
        assert!(memory.text().contains("outer token=****"));
    });
}

#[test]
fn a_debug_that_logs_itself() {
    struct Endless;

    impl fmt::Debug for Endless {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            info!(again = ?self);
            f.write_str("password=hunter2")
        }
    }

    in_own_processes(|_, memory| {
        info!(value = ?Endless);
        assert_eq!(memory.text().matches("password=****").count(), 4);
        assert_eq!(memory.text().matches("<unprintable>").count(), 1);
    });
}

#[test]
fn destructors_of_thread_locals() {
    struct Farewell(&'static str, Cell<bool>);

    impl Drop for Farewell {
        fn drop(&mut self) {
            let _span = self.1.get().then(|| info_span!("exit", token = "hunter2").entered());
            info!("{} pin=hunter2", self.0);
        }
    }

    thread_local! {
        static EARLY: Farewell = const { Farewell("early", Cell::new(true)) };
        static LATE: Farewell = const { Farewell("late", Cell::new(false)) };
    }

    let runs = in_own_processes(|setup, memory| {
        let works: [fn(); 2] = [|| info!("working"), || info_span!("job").in_scope(|| ())];
        for work in works {
            let around_work = move || {
                // A registry that is not ours to wrap cannot start a span this late.
                LATE.with(|late| late.1.set(!setup.is_layer));
                work();
                EARLY.with(|_| ());
            };
            thread::spawn(around_work).join().unwrap();
        }
        thread::spawn(|| EARLY.with(|_| ())).join().unwrap();
        assert_eq!(memory.text().matches("early pin=****").count(), 3);
    });
    for stderr in runs {
        assert_eq!(stderr.matches("late pin=****").count(), 2, "{stderr}");
        assert!(!stderr.contains("hunter2"), "{stderr}");
    }
}
