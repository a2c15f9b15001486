use sensitive_core::{Error, ErrorKind, Key, Keyring};

use crate::common::{KEY, all_text, assert_has, assert_lacks, key};

const STANDARD: &str = "+/v7+/v7+/v7+/v7+/v7+/v7+/v7+/v7+/v7+/v7+/s=";

/// `Debug` lists the ids of the keys, in order.
fn expected() -> String {
    format!("{:?}", Keyring::new(KEY.parse().unwrap()).with_old_key(key(0xfb)))
}

fn from_file(bytes: &[u8]) -> Result<String, Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Keyring::from_file(&file).map(|keys| format!("{keys:?}"))
}

#[test]
fn every_spelling_gives_the_same_keys() {
    let url_safe = STANDARD.replace('+', "-").replace('/', "_");
    for text in [
        format!("{KEY},{STANDARD}"),
        format!("{}, {}\n", KEY.to_uppercase(), url_safe.trim_end_matches('=')),
        format!("\u{feff}# new, then old\r\n{KEY} # 2026\r\n\r\n\t{url_safe}\r\n"),
        format!("\"{KEY},{STANDARD}\""),
        format!("'{KEY}', “{STANDARD}”,"),
        format!("{KEY}\r{STANDARD}\r\u{1a}"),
    ] {
        assert_eq!(format!("{:?}", text.parse::<Keyring>().unwrap()), expected(), "{text}");
    }
}

#[test]
fn files_are_read_as_editors_save_them() {
    let text = format!("# clé\r\n{KEY}\r\n{STANDARD}\r\n");
    for text in [text.clone(), format!("\u{feff}{text}")] {
        assert_eq!(from_file(text.as_bytes()).unwrap(), expected());
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                from_file(&text.encode_utf16().flat_map(unit).collect::<Vec<_>>()).unwrap(),
                expected()
            );
        }
    }
    let latin1: Vec<u8> = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
    assert_eq!(from_file(&latin1).unwrap(), expected());
}

#[test]
fn bad_text_says_which_key_and_quotes_none() {
    for (text, cause) in [
        (String::new(), "holds no key"),
        (format!("# {KEY}"), "holds no key"),
        (KEY[..62].to_owned(), "key 1 of"),
        (format!("{KEY},{KEY}00"), "key 2 of"),
        (format!("{KEY} {KEY}"), "key 1 of"),
        (format!("+{}", &KEY[1..]), "key 1 of"),
        (format!("{STANDARD}="), "key 1 of"),
        (format!("{KEY}\n").repeat(1100), "over the limit"),
    ] {
        let error = text.parse::<Keyring>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadKey);
        assert_has(&error.to_string(), cause);
        assert_lacks(&all_text(&error), &KEY[2..12]);
    }
    assert_has(&format!("{KEY},{KEY}").parse::<Key>().unwrap_err().to_string(), "several keys");
}

#[test]
fn a_key_given_as_a_path_is_not_echoed() {
    let error = Keyring::from_file(KEY).unwrap_err();
    assert_has(&error.to_string(), "cannot read the key file");
    assert_lacks(&all_text(&error), KEY);
}
