//! Input of many chunks.

use sensitive_core::Rules;

use crate::harness::{Folder, SECRET, filler};

fn numbered(lines: usize) -> String {
    let line = |n| match n % 7 {
        0 => format!("{n} login with password=hunter2\n"),
        _ => format!("{{\"n\":{n},\"pin\":\"hunter2\",\"note\":\"{}\"}}\n", "ok ".repeat(n % 90)),
    };
    (0..lines).map(line).collect()
}

#[test]
fn any_number_of_threads_gives_what_the_library_gives() {
    let key = format!(
        "-----BEGIN PRIVATE KEY-----\n{}AB==\n-----END PRIVATE KEY-----\n",
        format!("> {}\n", "Ab1/".repeat(16)).repeat(50)
    );
    let log = numbered(7000) + &key.repeat(200);
    let (mut protector, mut expected) = (Rules::common().protector(), Vec::new());
    protector.lines(log.as_bytes(), &mut expected).unwrap();
    let counts = protector.counts();
    let tally = format!("{} lines, {} changes\n", counts.lines(), counts.changes());
    let folder = Folder::new();
    folder.write("log", log);
    for threads in [1, 2, 64] {
        let output = folder.run(&format!("mask log --threads {threads}")).exits(0, &tally);
        assert!(output.as_bytes() == expected, "{threads} threads");
    }
}

#[test]
fn the_first_bad_line_is_the_one_reported_and_nothing_follows_it() {
    let (folder, good) = (Folder::new(), filler(1500));
    folder.write("log", format!("{good}hunter2\n{}", format!("{}x\n", filler(20)).repeat(50)));
    assert!(folder.run("mask -r paths.json log --threads 64").exits(3, "at line 1501,") == good);
}

#[test]
fn long_lines_keep_their_place_among_short_ones() {
    let long = format!("{{\"pets\":[\"{}\",\"hunter2\"]}}\n", "x".repeat(1_500_000));
    let log = [filler(700), long].concat().repeat(2) + &filler(700);
    let output = Folder::new()
        .pipe(&log, "mask -r paths.json --threads 4")
        .exits(0, "2102 lines, 2 changes");
    assert!(output == log.replace(SECRET, "****"));
}

#[test]
fn a_line_of_text_over_the_limit_is_refused() {
    let log = format!("a\n{}\n", "x".repeat(17 << 20));
    assert_eq!(Folder::new().pipe(log, "mask").exits(3, "line 2 is over the limit"), "a\n");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_stays_under_64_mib_for_larger_input() {
    let folder = Folder::new();
    let element = format!("\"{}\"", "x".repeat(10_000));
    for (start, separator, end) in [("", "\n", "1"), ("[\n", ",\n", "1]"), ("[", ",", "1]")] {
        let mut follower =
            crate::harness::Follower::start(&folder, "mask -r paths.json -o /dev/null -j 8");
        follower.send(start);
        for _ in 0..7000 {
            follower.send([&element, separator].concat());
        }
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", follower.child.id())).unwrap();
        let peak = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
        assert!(peak.parse::<u32>().unwrap() < 64 * 1024, "{peak} KiB for {start:?}");
        follower.send(end);
        follower.close().succeeds();
    }
}
