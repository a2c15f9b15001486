//! Rules by path.

#[path = "../common/mod.rs"]
mod common;

mod agreement;
mod bytes;
mod config;
mod lines;
mod overlap;
mod tokens;
mod values;

use sensitive_core::{Error, Rules};

fn rules(config: &str) -> Rules {
    Rules::from_json(config.as_bytes()).unwrap()
}

fn try_protect(config: &str, json: impl AsRef<[u8]>) -> Result<String, Error> {
    common::keyed()
        .run(|| rules(config).protect_json(json.as_ref()))
        .map(|bytes| String::from_utf8(bytes).unwrap())
}

fn try_restore(config: &str, json: &str) -> Result<String, Error> {
    common::keyed()
        .run(|| rules(config).restore_json(json.as_bytes()))
        .map(|bytes| String::from_utf8(bytes).unwrap())
}

/// The protected text, checked to hold the same data as `apply` gives.
#[track_caller]
fn protect(config: &str, json: &str) -> String {
    let protected = try_protect(config, json).unwrap();
    let parse = |json| serde_json::from_str::<serde_json::Value>(json).unwrap();
    assert_eq!(common::value(rules(config).apply(parse(json))), parse(&protected));
    protected
}
