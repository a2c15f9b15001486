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
