use sensitive_core::{Error, ErrorKind, Rules};

use crate::common::{assert_has, assert_lacks};
use crate::load_error;

const FILES: [(&str, &str); 7] = [
    ("rules.json", "{\n\"scan\": [\"email\"],\n\"names\": {\"*señal*\": \"redact\"}\n}\n"),
    ("rules", "{\"scan\": [\"email\"], \"names\": {\"*señal*\": \"redact\"}}"),
    ("rules.toml", "scan = ['email']\n[names]\n'*señal*' = 'redact'\n"),
    ("RULES.YML", "scan: [email]\nnames:\n  '*señal*': redact\n"),
    (
        "rules.conf",
        "# a: b\n\n\"$['a:b']\" = 'redact'\nscan = ['email']\nnames.'*señal*' = 'redact'\n",
    ),
    ("rules.txt", "[names]\n'*señal*' = 'redact'\n['$.a']\nemail = true\n"),
    ("rules.bak", "# a = b\n$.b: { replace: a=b }\nscan: [email]\nnames: { '*señal*': redact }\n"),
];

fn load(name: &str, bytes: impl AsRef<[u8]>) -> Result<Rules, Error> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    Rules::from_file(folder.path().join(name))
}

#[test]
fn every_format_loads_as_editors_and_shells_save_it() {
    for (name, text) in FILES {
        for text in [text.to_owned(), format!("\u{feff}{}\u{1a}", text.replace('\n', "\r\n"))] {
            let wide =
                |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
            for bytes in [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)]
            {
                let protected = load(name, bytes)
                    .unwrap()
                    .protect_json(r#"{"Señal":1,"a":"ana@example.com"}"#.as_bytes());
                assert_eq!(
                    protected.unwrap(),
                    r#"{"Señal":"****","a":"a****@example.com"}"#.as_bytes()
                );
            }
        }
    }
}

#[test]
fn a_file_that_cannot_be_used_is_named_with_the_cause() {
    for (name, bytes, cause) in [
        ("a.json", &b"{\"$.se\xf1al\": \"redact\"}"[..], "not UTF-8 at line 1, byte 7"),
        ("a.json", b"{\0\0\0}\0\0\0", "UTF-32"),
        ("a.yaml", b"", "there are no rules"),
        ("a.toml", b"pairs = true", "there are no rules"),
        ("a.toml", b"pairs = true\nhunter2", "not valid TOML"),
        ("a.toml", b"[names]\npin = 'redact'\notherwise = 'redact'", "belongs outside `names`"),
        ("a.yaml", b"names:\n  *pin*: redact", "needs quotes"),
        ("a.json", br#"{"password": "hunter2"}"#, "a bare name goes under `names`"),
        ("a.json", br#""hunter2""#, "these are no rules"),
        ("a.yaml", b"login hunter2", "these are no rules"),
        ("a.txt", b"pairs = true\nhunter2", "not valid TOML"),
        ("a.txt", b"login hunter2", "these are no rules"),
    ] {
        let error = load(name, bytes).unwrap_err().to_string();
        assert_has(&error, &format!("{name}: "));
        assert_has(&error, cause);
        assert_lacks(&error, "hunter2");
    }
    assert_eq!(Rules::from_file("no/such/rules.json").unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_mistyped_word_suggests_the_nearest() {
    for (config, meant) in [
        (r#"{"name": {"pin": "redact"}}"#, "names"),
        (r#"{"ignoreCase": true}"#, "ignore_case"),
        (r#"{"embeded": true}"#, "embedded"),
        (r#"{"bad_lines": "txet"}"#, "text"),
        (r#"{"extends": "Commons"}"#, "common"),
        (r#"{"$.a": "emial"}"#, "email"),
    ] {
        assert_has(&load_error(config), &format!("did you mean `{meant}`?"));
    }
}
