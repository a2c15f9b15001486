use std::io::Read;

use sensitive_core::{Error, ErrorKind};

use crate::common::{assert_has, assert_lacks, keyed};
use crate::rules;

fn protect(config: &str, input: impl Read) -> (String, Result<(), Error>) {
    let mut out = Vec::new();
    let result = keyed().run(|| rules(config).protect_json_lines(input, &mut out));
    (String::from_utf8(out).unwrap(), result)
}

const PIN: &str = r#"{"$.pin": {"required": true}}"#;

#[test]
fn line_ends_blank_lines_and_a_bom_are_kept() {
    let log = |pin| format!("\u{feff}{{\"pin\":{pin}}}\r\n\r\n \n{{\"pin\": {pin}}}");
    assert_eq!(protect(PIN, log("1").as_bytes()), (log("\"****\""), Ok(())));
    assert_eq!(protect(PIN, &b""[..]), (String::new(), Ok(())));
}

#[test]
fn a_bad_line_stops_the_stream_and_none_of_it_is_written() {
    for (bad, kind) in [
        (&b"{\"pin\":1} hunter2"[..], ErrorKind::InvalidJson),
        (b"\"hunter2\xff\"", ErrorKind::InvalidJson),
        (b"{\"pn\":\"hunter2\"}", ErrorKind::Unmatched),
    ] {
        let (out, result) =
            protect(PIN, &[b"{\"pin\":1}\n\n", bad, b"\n{\"pin\":1}\n"].concat()[..]);
        assert_eq!(out, "{\"pin\":\"****\"}\n\n");
        let error = result.unwrap_err();
        assert_eq!(error.kind(), kind);
        assert_has(&error.to_string(), "line 3");
        assert_lacks(&error.to_string(), "hunter2");
    }
}

#[test]
fn a_failing_writer_is_an_error() {
    let error = rules(PIN).protect_json_lines(&b"{\"pin\":1}"[..], &mut [0_u8; 4][..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
}

#[test]
fn a_line_that_would_outgrow_the_limit_is_refused() {
    let config = format!(r#"{{"$[*]": {{"replace": "{}"}}}}"#, "x".repeat(1 << 16));
    let (out, result) = protect(&config, format!("[{}1]", "1,".repeat(256)).as_bytes());
    assert_eq!(
        (out.as_str(), result.unwrap_err().to_string().as_str()),
        ("", "line 1 would grow over the limit of 16 MiB")
    );
}
