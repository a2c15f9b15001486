use sensitive_core::{Deserialize, Mask, PathRule, Rules};

use crate::common::{assert_has, value};
use crate::{protect, rules};

#[test]
fn json_toml_and_yaml_give_the_same_rules() {
    let json = r#"{"$.a": "email", "$.b": {"card": true, "keep_front": 6}, "$.c": {"encrypt": {"label": "x", "deterministic": true}}}"#;
    let toml = "'$.a' = 'email'\n'$.b' = { card = true, keep_front = 6 }\n['$.c'.encrypt]\nlabel = 'x'\ndeterministic = true";
    let yaml = "$.a: email\n$.b: { card: true, keep_front: 6 }\n$.c:\n  encrypt: { label: x, deterministic: true }";
    let code = Rules::builder()
        .path("$.a", Mask::email())
        .path("$.b", Mask::card().keep_front(6).unwrap())
        .path("$.c", PathRule::encrypt().label("x").deterministic());

    let data = serde_json::json!({"a": "maria@example.com", "b": "4111111111111111", "c": 1});
    let expected = value(code.build().unwrap().apply(&data));
    assert_eq!(expected["b"], "411111******1111");
    for loaded in
        [rules(json), toml::from_str(toml).unwrap(), serde_yaml_ng::from_str(yaml).unwrap()]
    {
        assert_eq!(value(loaded.apply(&data)), expected);
    }
}

#[test]
fn every_known_answer_holds_in_config() {
    #[derive(Deserialize)]
    struct Case {
        rule: String,
        input: String,
        expected: String,
    }

    for case in serde_json::from_str::<Vec<Case>>(include_str!("../cases/masking.json")).unwrap() {
        // An attribute is nearly an inline table of TOML.
        let entries = case.rule.split(", ").map(|entry| match entry.split_once(" = r\"") {
            Some((key, raw)) => format!("{key} = '{}'", raw.trim_end_matches('"')),
            None if entry.contains('=') => entry.to_owned(),
            None => format!("{entry} = true"),
        });
        let loaded: Rules =
            toml::from_str(&format!("'$' = {{ {} }}", entries.collect::<Vec<_>>().join(", ")))
                .unwrap();
        assert_eq!(value(loaded.apply(&case.input)), case.expected, "{}", case.rule);
    }
}

#[test]
fn every_spelling_of_a_path() {
    let json = r#"{"a":[{"b'\"é":1}]}"#;
    for path in [
        r#"$.a[0]['b\'"é']"#,
        r#"$["a"][*]["b'\"\u00e9"]"#,
        " $ .a [ 0 ] .* ",
        "$..[0].*",
        r#"$..['b\'"é']"#,
        "$.*..*.*",
    ] {
        let config = serde_json::json!({path: "redact"}).to_string();
        assert_eq!(protect(&config, json), r#"{"a":[{"b'\"é":"****"}]}"#, "{path}");
    }
    assert_eq!(
        protect(r#"{"$.名前_1": "redact", "$['0']": "redact"}"#, r#"{"名前_1":1,"0":2}"#),
        r#"{"名前_1":"****","0":"****"}"#
    );
}

#[test]
fn a_list_is_each_of_its_choices() {
    let config = r#"{"$['a', \"b\"][0,'c']": {"required": true}, "$..['x','y']": "hash"}"#;
    assert_eq!(
        protect(config, r#"{"a":[1,2],"b":{"c":3,"d":4},"c":[5]}"#),
        r#"{"a":["****",2],"b":{"c":"****","d":4},"c":[5]}"#
    );
    // It is one rule, so it applies once inside its own match.
    assert_eq!(
        protect(config, r#"{"a":[1],"x":{"y":23}}"#),
        r#"{"a":["****"],"x":{"y":"h1_kRh4uUoU9i-juSS8vTla3vNBjsg"}}"#
    );
}

#[test]
fn a_bad_path_is_refused_with_its_place() {
    for (path, at) in [
        ("", 1),
        ("a", 1),
        ("$a", 2),
        ("$.", 3),
        ("$..", 4),
        ("$...a", 4),
        ("$.0", 3),
        ("$.user-name", 7),
        ("$.[0]", 3),
        ("$[-1]", 3),
        ("$[01]", 4),
        ("$[0:2]", 4),
        ("$['a',]", 7),
        ("$[?@.a]", 3),
        ("$['a]", 4),
        (r"$['\x']", 4),
        ("$[99999999999999999999]", 23),
        ("$.a\u{a0}", 4),
        ("$.a b", 5),
    ] {
        let error = Rules::builder().path(path, Mask::redact()).build().unwrap_err();
        assert_has(
            &error.to_string(),
            &format!("rule `{path}`: bad path at character {at}: expected"),
        );
    }
}

#[test]
fn a_bad_rule_is_refused_with_its_entry() {
    for (rule, cause) in [
        (r#""emial""#, "unknown field `emial`"),
        (r#"{"keep_bak": 4}"#, "unknown field `keep_bak`"),
        (r#"{"keep_back": "4"}"#, "a small whole number"),
        (r#"{"keep_back": 1, "keep_back": 9}"#, "duplicate field"),
        (r#"{"mask": "**"}"#, "expected a character"),
        (r#"{"encrypt": null}"#, "invalid type: null"),
        (r#"{"encrypt": false}"#, "invalid value"),
        (r#"{"encrypt": {"lable": "a"}}"#, "unknown field `lable`"),
        ("null", "invalid type: null"),
        (r#"{"pattern": "("}"#, "unclosed group"),
        (r#"{"pattern": "(?<=a)b"}"#, "use `keep_front`"),
        (r#"{"pattern": "a", "group": 1}"#, "no group `1`"),
        (r#"{"pattern": "a", "no_match": "skip"}"#, "expected `keep`"),
        (r#"{"group": 1}"#, "need a `pattern`"),
        (r#"{"email": true, "card": true}"#, "`card` does not go with `email`"),
        (r#"{"card": true, "keep_back": 5}"#, "PCI DSS"),
        (r#"{"hash": true, "keep_back": 5}"#, "takes none of a mask's options"),
        (r#"{"replace": "x", "keep_back": 5}"#, "`replace` goes alone"),
    ] {
        let error = Rules::from_json(format!(r#"{{"$.ok": "redact", "$.a": {rule}}}"#).as_bytes())
            .unwrap_err()
            .to_string();
        assert_has(&error, "rule `$.a`: ");
        assert_has(&error, cause);
    }
}

#[test]
fn rules_that_cannot_stand_are_refused() {
    for (config, cause) in [
        (r#"{"$.a": "redact", "$['a']": "public"}"#, "is the same path"),
        (r#"{"$.a": "redact", "$.a": "public"}"#, "is the same path"),
        (r#"{"$": "omit"}"#, "cannot be omitted"),
        (r#"{"otherwise": "encrypt"}"#, "expected a mask"),
        (r#"{"otherwise": "redact", "otherwise": "name"}"#, "repeated"),
        ("{}", "there are no rules"),
        ("// rules\n{}", "not valid JSON: expected value at line 1"),
        (r#"{"$['a','b']": "redact", "$.b": "public"}"#, "is the same path"),
        (&format!(r#"{{"${}": "redact"}}"#, "[0,1]".repeat(13)), "at most 4,096 paths"),
    ] {
        assert_has(&Rules::from_json(config.as_bytes()).unwrap_err().to_string(), cause);
    }
    assert_has(
        &serde_yaml_ng::from_str::<Rules>("").unwrap_err().to_string(),
        "there are no rules",
    );
    assert_has(
        &Rules::builder().path("$.a", PathRule::hash().label("a")).build().unwrap_err().to_string(),
        "need `encrypt`",
    );
}
