//! The first line is a member's name and the others are `names`, judged by a plain matcher.
#![no_main]

use libfuzzer_sys::fuzz_target;
use sensitive_core::{ErrorKind, Mask, Rules};
use serde_json::{Value, json};

fn fold(text: &str) -> Vec<char> {
    let without_case = text.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase);
    without_case.filter(|c| !matches!(c, '-' | '_')).collect()
}

fn matches(pattern: &[char], name: &[char]) -> bool {
    // For each length, whether the pattern so far matches that much of the name.
    let mut reached: Vec<_> = (0..=name.len()).map(|length| length == 0).collect();
    for &c in pattern {
        let step = |length: usize| match c {
            '*' => reached[..=length].contains(&true),
            _ => length > 0 && reached[length - 1] && name[length - 1] == c,
        };
        reached = (0..=name.len()).map(step).collect();
    }
    reached[name.len()]
}

fuzz_target!(|text: &str| {
    let Some((name, patterns)) = text.split_once('\n').filter(|_| text.len() < 300) else { return };
    let patterns = patterns.split('\n');
    let rules =
        patterns.clone().fold(Rules::builder(), |rules, name| rules.name(name, Mask::redact()));
    let rules = match rules.build() {
        Ok(rules) => rules,
        Err(error) => return assert_eq!(error.kind(), ErrorKind::BadRule),
    };
    let is_hidden = patterns.into_iter().any(|pattern| matches(&fold(pattern), &fold(name)));
    let (value, expected) =
        (json!({name: 1}), json!({name: if is_hidden { json!("****") } else { json!(1) }}));
    let protected = rules.protect_json(value.to_string().as_bytes()).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&protected).unwrap(), expected);
    assert_eq!(serde_json::to_value(rules.apply(value)).unwrap(), expected);
});
