//! Rules for real logs: names, secrets inside text and mixed lines.

#[path = "../common/mod.rs"]
mod common;
#[path = "../cases/log_lines.rs"]
mod log_lines;

mod bad_lines;
mod common_rules;
mod documents;
mod embedded;
mod fields;
mod groups;
mod keys;
mod kinds;
mod names;
mod own_rules;
mod pairs;
mod rules_files;
mod scan;
mod text;

use sensitive_core::{Deserialize, Rules};
use serde_json::Value;

fn rules(config: &str) -> Rules {
    Rules::from_json(config.as_bytes()).unwrap()
}

fn load_error(config: &str) -> String {
    Rules::from_json(config.as_bytes()).unwrap_err().to_string()
}

/// The protected text, checked to be what a stream gives and to hold the same data as `apply` gives.
#[track_caller]
fn protect(config: &str, json: &str) -> String {
    protect_with(&rules(config), json)
}

#[track_caller]
fn protect_with(rules: &Rules, json: &str) -> String {
    let (protected, mut streamed) =
        (common::keyed().run(|| rules.protect_json(json.as_bytes())).unwrap(), Vec::new());
    common::keyed().run(|| rules.protector().documents(json.as_bytes(), &mut streamed)).unwrap();
    assert!(streamed == protected);
    let parse = |json| serde_json::from_slice::<Value>(json).unwrap();
    assert_eq!(common::value(rules.apply(parse(json.as_bytes()))), parse(&protected));
    String::from_utf8(protected).unwrap()
}

#[track_caller]
fn protect_bytes(config: &str, log: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    common::keyed().run(|| rules(config).protect_json_lines(log, &mut out)).unwrap();
    out
}

#[track_caller]
fn protect_lines(config: &str, log: &str) -> String {
    String::from_utf8(protect_bytes(config, log.as_bytes())).unwrap()
}

#[test]
fn every_known_answer_holds() {
    #[derive(Deserialize)]
    struct Case {
        rules: Value,
        input: String,
        expected: String,
    }

    for case in serde_json::from_str::<Vec<Case>>(include_str!("../cases/logs.json")).unwrap() {
        let config = case.rules.to_string();
        assert_eq!(protect_lines(&config, &case.input), case.expected);
        if case.rules.get("bad_lines").is_none() {
            assert_eq!(protect(&config, &case.input), case.expected);
        }
    }
}
