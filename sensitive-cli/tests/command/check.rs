use crate::harness::Folder;

const SAMPLE: &str = "{\"iban\":\"hunter2\",\"pin\":1}\n{\n  \"iban\": 2\n}\n";

#[test]
fn with_no_sample_the_rules_are_only_validated() {
    assert_eq!(
        Folder::new().run("check -r paths.json").succeeds(),
        "paths.json: valid, with 2 rules\n"
    );
}

#[test]
fn matches_are_counted_with_no_key_and_no_value() {
    let output = Folder::new().pipe(SAMPLE, "check -r tokens.yaml").exits(0, "4 lines, 2 changes");
    assert_eq!(output, "matches  rule\n      2  $.iban\n");
}

#[test]
fn a_rule_that_matches_nothing_is_a_finding() {
    let folder = Folder::new();
    folder.write("sample", SAMPLE);
    folder.write("empty", "");
    folder.write("r.yaml", "$.ibn: redact\nnames: { pin: redact, otp: redact }\n");
    assert_eq!(
        folder.run("check -r r.yaml sample").exits(1, "2 rules matched nothing"),
        "matches  rule\n      0  $.ibn  (unused)\n      1  pin\n      0  otp  (unused)\n"
    );
    folder.run("check -r r.yaml empty").exits(1, "3 rules matched nothing");
}

#[test]
fn built_in_names_that_match_nothing_are_no_finding() {
    let folder = Folder::new();
    folder.write("r.yaml", "extends: common\n$.iban: redact\n");
    let output = folder.pipe(SAMPLE, "check -r r.yaml").succeeds();
    assert_eq!(output, "matches  rule\n      1  pin\n      2  $.iban\n      0  scan\n");
}

#[test]
fn rules_that_do_not_load_stop_every_command() {
    let folder = Folder::new();
    folder.write("r.json", r#"{"$.iban": "redcat"}"#);
    for command in ["check", "mask", "restore -k old.key", "rewrap -k old.key"] {
        assert_eq!(folder.pipe(SAMPLE, &format!("{command} -r r.json")).exits(4, "redcat"), "");
        assert_eq!(
            folder.pipe(SAMPLE, &format!("{command} -r typo.json")).exits(4, "typo.json"),
            ""
        );
    }
}

#[test]
fn a_log_or_a_key_given_as_rules_is_not_quoted() {
    let folder = Folder::new();
    for extension in ["json", "toml", "yaml", "log"] {
        for content in [
            "login with password=hunter2\n",
            "{\"password\":\"hunter2\"}\n",
            crate::harness::NEW_KEY,
        ] {
            folder.write(&format!("r.{extension}"), content);
            folder.run(&format!("check -r r.{extension}")).exits(4, &format!("r.{extension}"));
        }
    }
}

#[test]
fn the_line_and_the_rule_of_each_change_are_listed() {
    let folder = Folder::new();
    folder.write(
        "r.yaml",
        "bad_lines: text\nscan: [email]\n$.id: public\n$.a: name\nnames: { pin: redact }\n",
    );
    folder.write("t.csv", "id,pin\n\"a\nb\",\n1,hunter2\n");
    let log = "up\n{\"id\":1,\"pin\":\"hunter2\"}\n{\n \"a\": [\"Ana\",\n  \"Rui\"],\n \"b\": 1,\n \"pin\": [\n 1]\n}\nto ana@example.com\n";
    folder.write("log", log);
    let output = folder.run("check --list -r r.yaml log t.csv").succeeds();
    assert_eq!(
        output.split_once("matches  rule").unwrap().0,
        "log:2: pin\nlog:4: $.a\nlog:5: $.a\nlog:7: pin\nlog:10: scan\nt.csv:4: pin\n"
    );
}

#[test]
fn the_common_rules_need_no_file_and_can_be_printed_as_one() {
    let (folder, log) = (Folder::new(), "password=hunter2 for ana@example.com\n");
    let counts = folder.pipe(log, "check").succeeds();
    assert!(counts.contains("password") && counts.ends_with("      1  scan\n"), "{counts}");
    assert!(folder.run("check").succeeds().starts_with("the common rules: valid"));
    folder.write("printed", folder.run("rules").succeeds());
    assert_eq!(folder.pipe(log, "mask -r printed").succeeds(), folder.pipe(log, "mask").succeeds());
}

#[test]
fn rules_that_drop_the_common_ones_are_said_to() {
    let folder = Folder::new();
    folder.write("more.yaml", "extends: common\n$.iban: redact\n");
    for (arguments, is_said) in [
        ("mask -r paths.json", true),
        ("check -r paths.json", true),
        ("mask -r more.yaml --bad-lines drop", false),
        ("mask -q -r paths.json", false),
        ("restore -r tokens.yaml -k old.key", false),
    ] {
        assert_eq!(
            folder.run(arguments).stderr.contains("no `extends: common`"),
            is_said,
            "{arguments}"
        );
    }
}

#[cfg(unix)]
#[test]
fn rules_may_come_from_a_pipe() {
    let folder = Folder::new();
    folder.write("log", "{\"a\":1}\n");
    for rules in ["$.a: redact", "'$.a' = 'redact'", r#"{"$.a": "redact"}"#] {
        assert_eq!(folder.pipe(rules, "mask -r - log").succeeds(), "{\"a\":\"****\"}\n");
        assert_eq!(
            folder.pipe(rules, "check -r /dev/stdin").succeeds(),
            "/dev/stdin: valid, with 1 rule\n"
        );
        folder.pipe(rules, "mask -r -").exits(2, "both rules and data");
    }
}

#[test]
fn a_mistake_in_the_rules_is_told_with_its_fix() {
    let folder = Folder::new();
    folder
        .run("check -r typo.yaml")
        .exits(4, "typo.yaml: there is no such rules file; check the path");
    folder.write("r.yaml", "$.a: round\n");
    folder.run("check -r r.yaml").exits(4, "as in `{ round: 2 }`");
}
