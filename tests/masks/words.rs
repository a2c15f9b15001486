//! The words of a rule in a file and in the builder.

use sensitive_core::{Detector, Error, Mask, PathRule, Rules};

use crate::common::{assert_has, json};

fn load(rule: &str) -> Result<Rules, Error> {
    Rules::from_json(format!(r#"{{"$": {rule}}}"#).as_bytes())
}

#[test]
fn a_file_and_the_builder_give_the_same_rule() {
    let cards = || Mask::scan_for([Detector::Card, Detector::Ip]).unwrap();
    let digits = || Mask::pattern(r"(\d)\d+").unwrap();
    let data = serde_json::json!({"ana@example.com": ["ana@example.com 4111111111111111 10.0.0.1", "a://b:c@d"]});
    let mut outputs = Vec::new();
    for (words, rule) in [
        (r#""scan""#, Ok(Mask::scan().into())),
        (r#""scan(card, ip)""#, Ok(cards().into())),
        (r##"{"scan": ["card", "ip"], "mask": "#"}"##, cards().mask('#').map(PathRule::from)),
        (r#"{"hash": true, "scan": true}"#, PathRule::hash_finds(Mask::scan())),
        (
            r#"{"pattern": "(\\d)\\d+", "group": 1, "hash": true}"#,
            digits().group(1).and_then(PathRule::hash_finds),
        ),
        (
            r#"{"pattern": "(\\d)\\d+", "replace": "$1", "mask": "*", "group": 0}"#,
            digits().replace("$1").map(PathRule::from),
        ),
        (r#""url""#, Ok(Mask::url().into())),
        (r#"{"scan": true, "map_keys": true}"#, PathRule::from(Mask::scan()).map_keys()),
        (r#"{"replace": 0}"#, PathRule::replace(0)),
        (r#"{"replace": -1.5}"#, PathRule::replace(-1.5)),
        (r#"{"replace": false}"#, PathRule::replace(false)),
        (r#"{"replace": null}"#, PathRule::replace(())),
        (r#"{"redact": true, "replace": "0", "scan": false}"#, PathRule::replace("0")),
    ] {
        let built = Rules::builder().path("$", rule.unwrap()).build().unwrap();
        let output = json(load(words).unwrap().apply(&data));
        assert_eq!(output, json(built.apply(&data)), "{words}");
        assert!(!outputs.contains(&output), "{words} does what another rule does: {output}");
        outputs.push(output);
    }
}

#[test]
fn a_file_and_the_builder_refuse_alike() {
    let pattern = || Mask::pattern("a").unwrap();
    for (words, refusal) in [
        (r#"{"url": true, "keep_back": 1}"#, Mask::url().keep_back(1).err()),
        (r#"{"scan": true, "width": 1}"#, Mask::scan().width(1).err()),
        (r#"{"scan": true, "group": 1}"#, Mask::scan().group(1).err()),
        (r#"{"scan": []}"#, Mask::scan_for([]).err()),
        (r#"{"card": true, "keep_front": 9}"#, Mask::card().keep_front(9).err()),
        (r#"{"width": 129}"#, Mask::keep(0, 0).width(129).err()),
        (r#"{"email": true, "hash": true}"#, PathRule::hash_finds(Mask::email()).err()),
        (
            r#"{"pattern": "a", "replace": "b", "hash": true}"#,
            pattern().replace("b").and_then(PathRule::hash_finds).err(),
        ),
        (r#"{"round": 1, "map_keys": true}"#, PathRule::round(1).map_keys().err()),
        (r#"{"encrypt": true, "map_keys": true}"#, PathRule::encrypt().map_keys().err()),
        (
            r#"{"replace": 0, "map_keys": true}"#,
            PathRule::replace(0).and_then(PathRule::map_keys).err(),
        ),
    ] {
        assert_has(&load(words).unwrap_err().to_string(), &refusal.unwrap().to_string());
    }
}

#[test]
fn a_mistake_in_a_file_says_what_was_meant() {
    for (words, hint) in [
        (r#""emial""#, "did you mean `email`?"),
        (r#"{"keepBack": 4}"#, "did you mean `keep_back`?"),
        (r#"{"encrypt": {"lable": "a"}}"#, "did you mean `label`?"),
        (r#"{"scan": ["crad"]}"#, "unknown detector `crad`; did you mean `card`?"),
        (r#""scan(email, private-key)""#, "did you mean `private_key`?"),
        (r#""scramble""#, "expected one of `email`, `name`"),
        (r#""replace""#, "`replace` needs a value"),
        (r#"{"replace": [0]}"#, "`replace` takes text, a number, a bool or null"),
        (r#"{"replace": 0, "pattern": "a"}"#, "put it in quotes"),
        (r#"{"scan": true, "pattern": "a"}"#, "`pattern` does not go with `scan`"),
    ] {
        assert_has(&load(words).unwrap_err().to_string(), hint);
    }
}
