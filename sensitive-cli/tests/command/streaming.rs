//! Pipes that stay open, and pipes that close.

use crate::harness::{Folder, Follower, Outcome, filler, utf16};

/// Before its threads start, and after.
fn followers(folder: &Folder, arguments: &str) -> [Follower; 2] {
    let mut warm = Follower::start(folder, arguments);
    warm.warm_up();
    [Follower::start(folder, arguments), warm]
}

#[test]
fn each_line_is_written_as_it_arrives() {
    let folder = Folder::new();
    for mut follower in followers(&folder, "mask --threads 3") {
        for (sent, masked) in [
            ("a\n", "a"),
            ("[x]\n", "[x]"),
            ("{\"pin\":1}\n{\"otp\"", "{\"pin\":\"****\"}"),
            (":2}\n", "{\"otp\":\"****\"}"),
            ("before\n{\n", "before"),
            ("\"pin\":3}\n", "{"),
            ("", "\"pin\":\"****\"}"),
        ] {
            follower.send(sent);
            assert_eq!(follower.line(), masked);
        }
        follower.close().succeeds();
    }
}

#[test]
fn a_first_line_is_not_held_back_to_tell_the_layout_or_the_encoding() {
    let folder = Folder::new();
    for (sent, line) in [(b"{}\n".to_vec(), "{}"), (b"[x]\n".into(), "[x]"), (utf16("a\n"), "a")] {
        let mut follower = Follower::start(&folder, "mask");
        follower.send(sent);
        assert_eq!(follower.line(), line);
        follower.close().succeeds();
    }
}

#[test]
fn a_private_key_is_hidden_when_it_arrives_line_by_line() {
    let folder = Folder::new();
    for mut follower in followers(&folder, "mask --threads 3") {
        let mut exchange = |line: &str| {
            follower.send(format!("app | {line}\n"));
            follower.line()
        };
        exchange("-----BEGIN PRIVATE KEY-----");
        for line in ["Ab1/".repeat(16).as_str(), &"Cd2+".repeat(16), "hunter2="] {
            assert_eq!(exchange(line), "app | ****");
        }
        exchange("-----END PRIVATE KEY-----");
        assert_eq!(exchange("done"), "app | done");
        follower.close().succeeds();
    }
}

#[test]
fn a_refused_line_ends_the_run_while_the_input_is_open() {
    let folder = Folder::new();
    let [cold, warm] = followers(&folder, "mask -r paths.json --threads 3");
    for (mut follower, line) in [(cold, "at line 1,"), (warm, "at line 2001,")] {
        follower.send("hunter2\n");
        follower.ends_by_itself().exits(3, line);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    folder.write("log", filler(2000));
    for arguments in ["mask log", "keygen", "completions bash", "check -r paths.json log", "--help"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome = Outcome::of(folder.command(arguments).stdout(writer), b"");
        // Another test's child may hold the pipe open for a moment, while it starts.
        if arguments == "mask log" {
            assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""));
        }
        assert!(
            matches!(outcome.code, Some(0 | 1)) && !outcome.stderr.contains("pipe"),
            "{arguments}"
        );
    }
}

#[test]
fn a_pipe_that_closes_while_threads_work_ends_the_run_quietly() {
    let folder = Folder::new();
    folder.write("log", filler(4000));
    let mut child = folder.command("mask log --threads 3").spawn().unwrap();
    std::io::Read::read_exact(&mut child.stdout.take().unwrap(), &mut vec![0; 1_500_000]).unwrap();
    let outcome = Outcome::when_ended(child);
    assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""));
}
