//! Any bytes as a log or a table. The result must not depend on how they arrive or are cut.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sensitive_core::__private::command::{Reading, Splitter};
use sensitive_core::{Counts, Rules};

/// The last hides nothing but the rows that do not fit their header.
static RULES: LazyLock<[Rules; 4]> = LazyLock::new(|| {
    [
        r#"{"extends": "common"}"#,
        r#"{"bad_lines": "drop", "$.a": "omit", "$..pin": "redact"}"#,
        r#"{"bad_lines": "text", "$.a.pin": {"keep_back": 1}}"#,
        r#"{"bad_lines": "text", "$.pin": "public", "scan": false}"#,
    ]
    .map(|json| Rules::from_json(json.as_bytes()).unwrap())
});

fn run(rules: &Rules, reading: Reading, input: &[u8], size: usize) -> Option<(Vec<u8>, Counts)> {
    let (mut rewriter, mut out) = (rules.protector(), Vec::new());
    let mut splitter = Splitter::new(input, rules.clone(), reading, size);
    while splitter.step(&mut rewriter, &mut out).ok()? {}
    Some((out, rewriter.take_counts()))
}

fuzz_target!(|data: &[u8]| {
    let [choice, input @ ..] = data else { return };
    let choice = usize::from(*choice);
    let (rules, reading) =
        (&RULES[choice % 4], [Reading::ByContent, Reading::AsTable][choice / 4 % 2]);
    let whole = run(rules, reading, input, input.len() + 1);
    assert_eq!(run(rules, reading, input, 1 + choice / 8 + input.len() / 16), whole);

    let Some((out, counts)) = whole else { return };
    assert_eq!(counts.lines(), input.split_inclusive(|&byte| byte == b'\n').count() as u64);
    if choice % 4 == 3 && counts.changes() == 0 {
        assert_eq!(out, input);
    }
});
