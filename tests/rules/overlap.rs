use sensitive_core::ErrorKind;

use crate::common::{assert_has, write_error};
use crate::{protect, rules, try_protect};

#[test]
fn the_most_exact_path_wins_in_any_order() {
    // From the least to the most exact, all naming the same value.
    let paths = [
        "$..*.*.*", "$.*.*.*", "$.a.b.*", "$..c", "$.a..c", "$..*.c", "$..b.c", "$.*.b.c",
        "$.a.b.c",
    ];
    for (low, loser) in paths.iter().enumerate() {
        for winner in &paths[low + 1..] {
            let entries = [
                format!(r#""{loser}": {{"replace": "lost"}}"#),
                format!(r#""{winner}": {{"replace": "won"}}"#),
            ];
            for [first, second] in [[0, 1], [1, 0]] {
                let config = format!("{{{}, {}}}", entries[first], entries[second]);
                assert_eq!(
                    protect(&config, r#"{"a":{"b":{"c":1}}}"#),
                    r#"{"a":{"b":{"c":"won"}}}"#,
                    "{config}"
                );
            }
        }
    }
}

#[test]
fn equally_exact_paths_are_settled_by_name() {
    for config in [
        r#"{"$..a..c": "redact", "$..b..c": "public"}"#,
        r#"{"$..b..c": "public", "$..a..c": "redact"}"#,
    ] {
        assert_eq!(protect(config, r#"{"a":{"b":{"c":1}}}"#), r#"{"a":{"b":{"c":"****"}}}"#);
    }
}

#[test]
fn neither_an_outer_nor_an_inner_rule_weakens_the_other() {
    let json = r#"{"user":{"name":"maria","password":"hunter2"}}"#;
    assert_eq!(
        protect(
            r#"{"$.user": {"keep_back": 2}, "$..password": "redact", "$..name": "public"}"#,
            json
        ),
        r#"{"user":{"name":"***ia","password":"****"}}"#
    );
    assert_eq!(
        protect(r#"{"$.user": "redact", "$.user.name": "public"}"#, json),
        r#"{"user":"****"}"#
    );
    assert_eq!(
        protect(r#"{"$.user": "public", "$..password": "redact"}"#, json),
        r#"{"user":{"name":"maria","password":"****"}}"#
    );
}

#[test]
fn a_path_that_matches_inside_its_own_match_applies_once() {
    let hash = "\"h1_kRh4uUoU9i-juSS8vTla3vNBjsg\"";
    assert_eq!(
        protect(r#"{"$..a": "hash"}"#, r#"{"a":{"a":23}}"#),
        format!(r#"{{"a":{{"a":{hash}}}}}"#)
    );
}

#[test]
fn an_allow_list_masks_every_other_leaf() {
    let config =
        r#"{"otherwise": "redact", "$.id": "public", "$.meta": "public", "$..email": "email"}"#;
    assert_eq!(
        protect(
            config,
            r#"{"id":1,"meta":{"n":2,"email":"ana@b.c"},"new":[true,null,{"id":3}],"email":"bo@c.d"}"#
        ),
        r#"{"id":1,"meta":{"n":2,"email":"a****@b.c"},"new":["****",null,{"id":"****"}],"email":"b****@c.d"}"#
    );
}

#[test]
fn a_required_path_must_match() {
    let config = r#"{"$..card": {"card": true, "required": true}, "$.a.card": "redact"}"#;
    assert_eq!(protect(config, r#"{"card":null}"#), r#"{"card":null}"#);
    assert_eq!(protect(config, r#"{"a":{"card":1}}"#), r#"{"a":{"card":"****"}}"#);

    let error = try_protect(config, r#"{"crad":1}"#).unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::Unmatched, Some("$..card")));
    assert_has(
        &write_error(rules(config).apply(serde_json::json!({"crad": 1}))),
        "field `$..card`: this required path",
    );
}
