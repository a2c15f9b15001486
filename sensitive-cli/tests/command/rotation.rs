//! Tokens in files: `mask`, `restore` and `rewrap`.

use sensitive_core::Keyring;

use crate::harness::{Folder, NEW_KEY, OLD_KEY, Outcome, SECRET};

const RECORD: &str = "{\"id\":1, \"iban\":\"hunter2\"}\r\n";

fn token(keys: &str) -> String {
    keys.parse::<Keyring>().unwrap().field("iban").deterministic().encrypt(SECRET).unwrap()
}

#[test]
fn an_export_is_encrypted_rotated_and_restored_byte_for_byte() {
    let folder = Folder::new();
    let padded = RECORD.replace(' ', &" ".repeat(400));
    let export = padded.repeat(500) + "{\n  \"iban\": [1.50,2]\n}\n";
    let rules = "-r tokens.yaml --bind t7 --threads 64";
    folder.write("export", &export);
    folder.run(&format!("mask {rules} -k old.key --in-place export")).exits(0, "501 changes");
    assert!(!folder.text("export").contains(SECRET));
    folder
        .run(&format!("restore {rules} -k new.key export"))
        .exits(6, "export: field `$.iban`: line 1");
    folder.run("restore -r tokens.yaml -k old.key export").exits(6, "another label or binding");
    folder.run(&format!("rewrap {rules} -k both.key --in-place export")).exits(0, "501 changes");
    folder.run(&format!("rewrap {rules} -k both.key --in-place export")).exits(0, " 0 changes");
    assert!(folder.run(&format!("restore {rules} -k new.key export")).succeeds() == export);
}

#[test]
fn a_deterministic_token_stays_deterministic() {
    let rotated = Folder::new()
        .pipe(RECORD.replace(SECRET, &token(OLD_KEY)), "rewrap -r tokens.yaml -k both.key");
    assert_eq!(rotated.succeeds(), RECORD.replace(SECRET, &token(NEW_KEY)));
}

#[test]
fn tokens_that_a_rotation_misses_are_reported_and_kept() {
    let export = |iban: &str| {
        format!("{{\"iban\":\"{iban}\",\"other\":\"{0}\"}}\ntext {0}\n", token(OLD_KEY))
    };
    let outcome = Folder::new()
        .pipe(export(&token(OLD_KEY)), "rewrap -q -r tokens.yaml -k both.key --bad-lines drop");
    assert_eq!(outcome.exits(1, "2 tokens stayed under an old key"), export(&token(NEW_KEY)));
}

#[test]
fn with_no_key_nothing_is_written_unless_no_tokens_are_wanted() {
    let folder = Folder::new();
    for command in ["mask", "restore", "rewrap"] {
        assert_eq!(
            folder.pipe(RECORD, &format!("{command} -r tokens.yaml")).exits(5, "--key-file"),
            ""
        );
    }
    assert_eq!(
        folder.pipe(RECORD, "mask -r tokens.yaml --no-tokens").succeeds(),
        RECORD.replace(SECRET, "****")
    );
}

#[test]
fn mask_reads_the_environment_only_when_a_rule_needs_a_key() {
    let folder = Folder::new();
    let mask = |keys, arguments| {
        Outcome::of(folder.command(arguments).env("SENSITIVE_KEYS", keys), RECORD.as_bytes())
    };
    let masked = mask(OLD_KEY, "mask -r tokens.yaml").succeeds();
    assert_eq!(folder.pipe(masked, "restore -r tokens.yaml -k old.key").succeeds(), RECORD);
    mask("typo", "mask -r tokens.yaml").exits(5, "SENSITIVE_KEYS");
    mask("typo", "mask").succeeds();
}

#[test]
fn plaintext_where_a_token_belongs_is_refused() {
    Folder::new()
        .pipe(RECORD, "restore -r tokens.yaml -k old.key")
        .exits(3, "expected an `enc1_` token");
}

#[test]
fn a_cell_opens_as_its_token_does_and_keeps_its_index() {
    let folder = Folder::new();
    let cell = |key| format!("ix1_{}.{}", "a2".repeat(13), token(key));
    assert_eq!(folder.pipe(cell(OLD_KEY), "decrypt -l iban -k old.key").succeeds(), "hunter2\n");
    let inspected = folder.pipe(token(OLD_KEY), "inspect").succeeds();
    assert_eq!(folder.pipe(cell(OLD_KEY), "inspect").succeeds(), inspected);
    folder.write("lenient.yaml", "$.iban: { encrypt: accept_plaintext }\n");
    for export in [RECORD, "id,iban\n1,hunter2\n"] {
        let old = export.replace(SECRET, &cell(OLD_KEY));
        for rules in ["tokens.yaml", "lenient.yaml"] {
            let run = |command| {
                folder.pipe(&old, &format!("{command} -r {rules} -k both.key")).succeeds()
            };
            assert_eq!(run("restore"), export);
            assert_eq!(run("mask"), old);
            assert_eq!(run("rewrap"), export.replace(SECRET, &cell(NEW_KEY)));
        }
    }
}
