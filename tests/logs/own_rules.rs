//! `cases/logs-released.json` has what release 221a33e made of some lines under rules that a user
//! might have written. It is never regenerated. Lines in which only a common
//! rule hid something harmless are left out.

use sensitive_core::Deserialize;
use serde_json::Value;

use crate::common::{assert_has, assert_lacks};
use crate::{protect_lines, rules};

#[test]
fn a_rule_hides_every_word_that_it_hid_in_the_release() {
    #[derive(Deserialize)]
    struct Run {
        rules: Value,
        lines: Vec<(String, String)>,
    }

    let mut hidden = 0;
    for run in
        serde_json::from_str::<Vec<Run>>(include_str!("../cases/logs-released.json")).unwrap()
    {
        let rules = rules(&run.rules.to_string());
        for (line, released) in run.lines {
            let mut out = Vec::new();
            rules.protect_json_lines(line.as_bytes(), &mut out).unwrap();
            let words = line.split(|c: char| !c.is_ascii_alphanumeric());
            for word in words.filter(|word| word.len() > 2 && !released.contains(word)) {
                assert_lacks(str::from_utf8(&out).unwrap(), word);
                hidden += 1;
            }
        }
    }
    assert!(hidden > 200, "{hidden}");
}

#[test]
fn a_pattern_reaches_into_json_behind_a_prefix() {
    let line = r#"body={"ssn":"a1","pin":1,"by":"EMP-7"}"#;
    let under = |scan: &str| {
        protect_lines(
            &format!(r#"{{"names": {{"pin": "redact"}}, "bad_lines": "text", "scan": [{scan}]}}"#),
            line,
        )
    };
    assert_lacks(&under(r#"{"pattern": "body=.*"}"#), "a1");
    assert_lacks(&under(r#"{"pattern": "ssn\":\"(\\w+)", "group": 1}"#), "a1");
    assert_has(&under(r#"{"pattern": "EMP-\\d"}"#), r#"{"ssn":"a1","pin":"****","by":"*****"}"#);
}
