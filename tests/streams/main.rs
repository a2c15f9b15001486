//! Whole logs and exports, through `Rewriter::stream`.

#[path = "../common/mod.rs"]
mod common;

mod logs;
mod tables;

use std::io::{self, Read};

use sensitive_core::{Counts, Error, Rewriter, Rules};

/// Gives its bytes a few at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

fn run(mut rewriter: Rewriter, reader: impl Read) -> Result<(Vec<u8>, Counts), Error> {
    let mut out = Vec::new();
    rewriter.stream(reader, &mut out).map(|()| (out, rewriter.take_counts()))
}

/// The result, which must be the same however the input arrives.
#[track_caller]
fn protect(rules: &Rules, input: impl AsRef<[u8]>) -> Result<(Vec<u8>, Counts), Error> {
    let whole = run(rules.protector(), input.as_ref());
    for size in [1, 7] {
        let trickled = run(rules.protector(), Trickle(input.as_ref(), size));
        assert_eq!(trickled, whole, "{:?}", String::from_utf8_lossy(input.as_ref()));
    }
    whole
}

#[track_caller]
fn masked(rules: &Rules, input: &str) -> String {
    let (out, counts) = protect(rules, input).unwrap();
    assert_eq!(counts.lines(), input.lines().count() as u64, "{input:?}");
    String::from_utf8(out).unwrap()
}

#[track_caller]
fn refusal(rules: &Rules, input: impl AsRef<[u8]>) -> String {
    let message = protect(rules, input).unwrap_err().to_string();
    assert!(!message.contains("hunter2"), "{message}");
    message
}

fn rules(json: &str) -> Rules {
    Rules::from_json(json.as_bytes()).unwrap()
}
