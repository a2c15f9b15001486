//! Each line as a path. Paths that load must do the same to bytes and to a value, in either order.
#![no_main]

use libfuzzer_sys::fuzz_target;
use sensitive_core::{ErrorKind, Mask, PathRule, Rules};

const DOCUMENT: &str =
    r#"{"":1,"'":"xy","a":[{"a":"abc","b":[12,null,[true]]},"de"],"b":{"a":{"b":"fgh"}},"é":[]}"#;

fuzz_target!(|text: &str| {
    let kinds =
        [Mask::redact().into(), Mask::keep(0, 1).into(), PathRule::omit(), PathRule::public()];
    let entries: Vec<_> = text.split('\n').zip(kinds.into_iter().cycle()).collect();
    let build = |entries: &mut dyn Iterator<Item = &(&str, PathRule)>| {
        entries.fold(Rules::builder(), |rules, (path, rule)| rules.path(path, rule.clone())).build()
    };
    match build(&mut entries.iter()) {
        Ok(rules) => {
            let protected = rules.protect_json(DOCUMENT.as_bytes()).unwrap();
            let value: serde_json::Value = serde_json::from_str(DOCUMENT).unwrap();
            let reversed = build(&mut entries.iter().rev()).unwrap();
            assert_eq!(serde_json::to_vec(&reversed.apply(value)).unwrap(), protected);
        }
        Err(error) => assert_eq!(error.kind(), ErrorKind::BadRule),
    }
});
