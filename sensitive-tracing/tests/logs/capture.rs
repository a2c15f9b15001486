//! Every stock set-up, writing to memory.

use std::error::Error;
use std::sync::{Arc, Mutex};
use std::{fmt, io};

use sensitive_core::Rules;
use sensitive_tracing::MaskWith;
use serde_json::Value;
use tracing::{Dispatch, dispatcher};
use tracing_subscriber::fmt::MakeWriter;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;

#[derive(Clone, Default)]
pub struct Memory(Arc<Mutex<Vec<u8>>>);

impl Memory {
    pub fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }
}

impl io::Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl MakeWriter<'_> for Memory {
    type Writer = Self;

    fn make_writer(&self) -> Self {
        self.clone()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Format {
    Full,
    Compact,
    Pretty,
    Json,
    FlatJson,
}

#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub format: Format,
    pub is_layer: bool,
    pub has_colours: bool,
    pub has_span_events: bool,
}

impl Setup {
    pub const TEXT: Self =
        Self { format: Format::Full, is_layer: false, has_colours: false, has_span_events: false };
    pub const JSON: Self = Self { format: Format::Json, ..Self::TEXT };

    pub fn all() -> impl Iterator<Item = Self> {
        let formats =
            [Format::Full, Format::Compact, Format::Pretty, Format::Json, Format::FlatJson];
        formats.into_iter().flat_map(|format| {
            (0..8).map(move |bits| Self {
                format,
                is_layer: bits & 1 != 0,
                has_colours: bits & 2 != 0,
                has_span_events: bits & 4 != 0,
            })
        })
    }

    /// With no rules it is the stock subscriber.
    pub fn dispatch(self, rules: Option<&Rules>, memory: &Memory) -> Dispatch {
        let events = if self.has_span_events { FmtSpan::FULL } else { FmtSpan::NONE };
        macro_rules! in_format {
            ($start:expr, $finish:expr) => {{
                let start = $start.with_writer(memory.clone()).with_ansi(self.has_colours);
                let start = start.with_span_events(events).without_time();
                macro_rules! finish {
                    ($formatter:expr) => {
                        match rules {
                            Some(rules) => $finish($formatter.mask_with(rules.clone())).into(),
                            None => $finish($formatter).into(),
                        }
                    };
                }
                match self.format {
                    Format::Full => finish!(start),
                    Format::Compact => finish!(start.compact()),
                    Format::Pretty => finish!(start.pretty()),
                    Format::Json => finish!(start.json()),
                    Format::FlatJson => finish!(start.json().flatten_event(true)),
                }
            }};
        }
        if self.is_layer {
            in_format!(tracing_subscriber::fmt::layer(), |layer| tracing_subscriber::registry()
                .with(layer))
        } else {
            in_format!(tracing_subscriber::fmt(), std::convert::identity)
        }
    }

    pub fn output(self, rules: Option<&Rules>, log: impl FnOnce()) -> String {
        let memory = Memory::default();
        dispatcher::with_default(&self.dispatch(rules, &memory), log);
        memory.text()
    }
}

/// The one line that `log` writes as JSON.
pub fn line(rules: &Rules, log: impl FnOnce()) -> Value {
    serde_json::from_str(&Setup::JSON.output(Some(rules), log)).unwrap()
}

pub fn fields(rules: &Rules, log: impl FnOnce()) -> Value {
    line(rules, log)["fields"].take()
}

/// In every set-up, masking `log(secret)` gives what the stock formatter gives for `log(masked)`.
pub fn assert_masks<T: Copy>(rules: &Rules, secret: T, masked: T, log: impl Fn(T)) {
    for setup in Setup::all() {
        let expected = setup.output(None, || log(masked));
        assert_ne!(expected, setup.output(None, || log(secret)), "{setup:?}");
        assert_eq!(setup.output(Some(rules), || log(secret)), expected, "{setup:?}");
    }
}

#[derive(Debug)]
pub struct Failure(pub String, pub Option<Box<Failure>>);

impl Failure {
    pub fn chain(texts: &[&str]) -> Box<dyn Error> {
        let link = |source, text: &&str| Some(Box::new(Self((*text).to_owned(), source)));
        texts.iter().rfold(None, link).unwrap()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for Failure {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.1.as_deref().map(|source| source as _)
    }
}

/// A value whose `Debug` is a closure.
pub struct Printing<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result>(pub F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Debug for Printing<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

/// Has `log` records go to whichever subscriber is the thread's default.
pub fn bridge_log() {
    drop(tracing_subscriber::registry().set_default());
}
