//! Text, JSON Lines and documents in one stream.

use std::io::{self, Read};

use proptest::prelude::*;
use sensitive_core::{ErrorKind, Rules};

use crate::{masked, protect, refusal, rules, run};

#[test]
fn one_call_takes_text_records_and_documents() {
    let log = "pin=hunter2\n{\"pets\":[1,\"hunter2\"]}\n{\n \"pets\": [1,\n  \"hunter2\"]\n} took 3 ms\n\
               body: {\n \"pets\": [1, \"hunter2\"]\n}\nbye";
    let rules = rules(r#"{"extends": "common", "$.pets[1]": "redact"}"#);
    assert_eq!(masked(&rules, log), log.replace("hunter2", "****"));
}

#[test]
fn a_private_key_is_followed_from_read_to_read() {
    let log = "a | -----BEGIN PRIVATE KEY-----\na | hunter2A\na | hunter2=\na | -----END PRIVATE KEY-----\nbye\n";
    let out = masked(&Rules::common(), log);
    assert!(!out.contains("hunter2") && out.ends_with("\nbye\n"), "{out}");
}

#[test]
fn a_large_value_under_a_weak_name_is_searched_and_kept() {
    let padding = "1,\n".repeat(30_000);
    let log = format!("{{\"session\": {{\"a\": [\n{padding}1], \"pin\": \"hunter2\"}}}}\n");
    let (out, _) = run(Rules::common().protector(), log.as_bytes()).unwrap();
    assert!(out == log.replace("hunter2", "****").as_bytes());
}

#[test]
fn a_binary_file_is_refused() {
    for start in [
        &b"\x7fELF\x02\x01\x01\0\0"[..],
        b"\x89PNG\r\n\x1a\n",
        b"%PDF-1.7\n",
        b"SQLite format 3\0\x10\0\x01",
        b"a\nb\n\xc3\x03\x15\xff",
    ] {
        assert!(refusal(&Rules::common(), start).contains("binary"), "{start:?}");
    }
}

#[test]
fn a_log_with_odd_bytes_is_not_binary() {
    for start in [&b"\0\0\0\0\0\0 "[..], b"8=FIX\x019=1\x01 ", b"Jos\xe9 \x1b[0m ", b"a\x01b\x02 "]
    {
        let (out, _) = protect(&Rules::common(), [b"up\n", start, b"pin=1234\n"].concat()).unwrap();
        assert!(out.ends_with(b"****\n"), "{start:?}");
    }
}

#[test]
fn a_failed_read_gives_its_line_after_the_lines_before_it() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("hunter2"))
        }
    }
    for start in ["a\npin=1234\n", "id,pin\n1,1234\n"] {
        let mut out = Vec::new();
        let error = Rules::common().protector().stream(start.as_bytes().chain(Broken), &mut out);
        let error = error.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Io);
        assert_eq!(error.to_string(), "line 3: reading failed: other error");
        assert_eq!(out, start.replace("1234", "****").as_bytes());
    }
}

const PIECES: &[&str] = &[
    "{\n",
    "[\n",
    "}",
    "]",
    "\n",
    "\r\n",
    "\r",
    "  ",
    ",",
    "\t",
    "\"a\": ",
    "1",
    "\"",
    "é",
    "log: ",
    "{\"a\":1}\n",
    "{\n \"a\": [\n 1]\n}",
    "[INFO] ",
    "\u{feff}",
    "id,kept\n",
    "1,2\n",
];

proptest! {
    #![proptest_config(crate::common::seeded(300))]

    #[test]
    fn with_nothing_to_hide_no_byte_is_lost_or_repeated(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..14),
    ) {
        let (input, rules) = (pieces.concat(), rules(r#"{"bad_lines": "text", "$.kept": "public"}"#));
        if let Ok((out, counts)) = protect(&rules, &input) {
            prop_assert_eq!(counts.lines(), input.lines().count() as u64);
            // A row that does not fit its header is hidden.
            prop_assert!(out == input.as_bytes() || counts.bad_lines() > counts.text_lines() && counts.changes() > 0);
        }
    }
}
