use std::cell::RefCell;
use std::io::{self, BufReader, BufWriter, Read, Write};

use sensitive_core::{ErrorKind, Rules};

use crate::common::{assert_has, keyed};
use crate::{protect_bytes, protect_lines, rules};

const TEXT: &str = r#"{"$..pin": "redact", "bad_lines": "text"}"#;
const MIXED: &[u8] = b"{\"pin\":1}\r\nListening on :3000\r\n\n{\"pin\":2,\"n\":NaN}\n{\"pin\":\"3\",\"city\":\"Bras\xedlia\"}\n{\"pin\":4}\n{\"pin\":\"5";

#[test]
fn text_keeps_every_other_byte_and_counts() {
    let (mut protector, mut out) = (rules(TEXT).protector(), Vec::new());
    // Lines arrive in pieces.
    protector.lines(BufReader::with_capacity(7, MIXED), &mut out).unwrap();
    assert_eq!(
        out,
        b"{\"pin\":\"****\"}\r\nListening on :3000\r\n\n{\"pin\":****,\"n\":NaN}\n{\"pin\":\"****\",\"city\":\"Bras\xedlia\"}\n{\"pin\":\"****\"}\n{\"pin\":\"****"
    );
    let counts = protector.counts();
    assert_eq!((counts.lines(), counts.changes(), counts.bad_lines()), (7, 5, 4));
    assert_eq!(counts.matches().collect::<Vec<_>>(), [("$..pin", 5)]);
}

#[test]
fn drop_leaves_bad_lines_out_and_counts_nothing_in_them() {
    let (mut protector, mut out) =
        (rules(r#"{"$..pin": "redact", "bad_lines": "drop"}"#).protector(), Vec::new());
    protector.lines(MIXED, &mut out).unwrap();
    assert_eq!(out, b"{\"pin\":\"****\"}\r\n\n{\"pin\":\"****\"}\n");
    let counts = protector.counts();
    assert_eq!(
        (counts.changes(), counts.bad_lines(), counts.matches().next()),
        (2, 4, Some(("$..pin", 2)))
    );
}

#[test]
fn a_line_of_text_is_scanned() {
    assert_eq!(
        protect_lines(TEXT, "to ana@example.com\n4111111111111111\n42\n"),
        "to a****@example.com\n************1111\n42\n"
    );
    let off = r#"{"$..pin": "redact", "bad_lines": "text", "scan": false}"#;
    assert_eq!(protect_lines(off, "ana@example.com pin=1"), "ana@example.com pin=****");
    assert_eq!(
        protect_bytes(TEXT, b"jos\xe9@example.com \xe1\x94\x80 \xff pin=\xe9\xe9"),
        b"j****@example.com \xe1\x94\x80 \xff pin=****"
    );
    let deep = format!("{}{{\"pin\":1}}{}", "[".repeat(300), "]".repeat(300));
    assert_eq!(protect_lines(TEXT, &deep), deep.replace('1', "\"****\""));
}

#[test]
fn under_an_allow_list_a_bad_line_is_hidden_whole() {
    assert_eq!(
        protect_lines(r#"{"otherwise": "name", "bad_lines": "text"}"#, "Hello Ana\r\n"),
        "\"****\"\r\n"
    );
}

#[test]
fn a_private_key_over_several_lines_is_hidden() {
    let body = format!("{}\nAAbb==\n", "MIIEvQIB".repeat(8));
    let log = format!("-----BEGIN PRIVATE KEY-----\n{body}-----END PRIVATE KEY-----\nready\n");
    assert_has(&protect_lines(TEXT, &log), "\n****\n****\n-----END PRIVATE KEY-----\nready\n");
    assert_eq!(protect_lines(TEXT, &body), "****\n****\n");
    let (mut protector, mut out) = (rules(TEXT).protector(), Vec::new());
    body.split_inclusive('\n').for_each(|line| protector.lines(line.as_bytes(), &mut out).unwrap());
    assert_eq!(out, b"****\n****\n");
    let digest = "0123abcd".repeat(8);
    assert_eq!(protect_lines(TEXT, &digest), digest);
}

#[test]
fn what_no_rule_can_read_never_passes_as_text() {
    let wide: Vec<_> = "pin=1234\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (input, cause) in [(&wide[..], "UTF-16"), (b"\x1f\x8b\x08\0abc", "compressed")] {
        assert_has(
            &rules(TEXT).protect_json_lines(input, io::sink()).unwrap_err().to_string(),
            cause,
        );
    }
    assert_eq!(protect_bytes(TEXT, &[b"[1]\n", &wide[..]].concat()), b"[1]\n****\n\0");
}

#[test]
fn a_rule_that_fails_on_a_good_line_still_stops() {
    let rules = rules(r#"{"$.pin": {"required": true}, "bad_lines": "drop"}"#);
    let mut protector = rules.protector();
    protector.set_next_line(41);
    let error = protector.lines(&b"text\n{}\n"[..], io::sink()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unmatched);
    assert_has(&error.to_string(), "line 42");
}

#[test]
fn restoring_and_rewrapping_lose_no_line() {
    let rules = rules(r#"{"$.pin": "encrypt", "bad_lines": "drop"}"#);
    for mut rewriter in [rules.restorer(), rules.rewrapper()] {
        let mut out = Vec::new();
        keyed().run(|| rewriter.lines(&b"pin=\xe9\n"[..], &mut out)).unwrap();
        assert_eq!((&out[..], rewriter.counts().bad_lines()), (&b"pin=\xe9\n"[..], 1));
    }
}

#[test]
fn each_line_is_given_before_the_next_is_awaited() {
    struct Screen<'a>(&'a RefCell<Vec<u8>>);
    impl Write for Screen<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.borrow_mut().write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    /// Gives a line for each read, and notes what was on the screen by then.
    struct Tail<'a>(&'a RefCell<Vec<u8>>, Vec<usize>);
    impl Read for Tail<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.1.push(self.0.borrow().len());
            if self.1.len() > 2 { Ok(0) } else { (&b"[1]\n"[..]).read(buffer) }
        }
    }

    let screen = RefCell::default();
    let mut tail = Tail(&screen, Vec::new());
    Rules::common().protect_json_lines(&mut tail, BufWriter::new(Screen(&screen))).unwrap();
    assert_eq!(tail.1, [0, 4, 8]);
}
