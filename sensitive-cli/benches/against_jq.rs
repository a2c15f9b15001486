//! Times `sensitive mask` against `jq` on the same redaction, and on one thread against two.
//!
//! `cargo bench -p sensitive-cli` uses 500 MB, and `cargo bench -p sensitive-cli -- 50` uses 50.
//! It needs `jq`, three times that much room in the target folder, and Linux to measure memory.

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{env, thread};

use serde_json::{Value, json};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Exact paths are the fastest way to write this in `jq`. Its `..` and `walk` are far slower.
const FILTER: &str = r#".user.email = "****" | .request.headers.authorization = "****" | .request.body.password = "****""#;
const PATHS: [&str; 3] = ["user.email", "request.headers.authorization", "request.body.password"];
const ROUNDS: usize = 5;

fn main() -> Result {
    // `cargo test --all-targets` runs this too, without the flag.
    if !env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let size = env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let megabytes: usize = size.map_or(Ok(500), |size| size.parse())?;
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let [input, ours, theirs, rules] =
        ["input", "ours", "theirs", "rules.json"].map(|name| folder.path().join(name));
    let mask = |rules: Option<&Path>, threads: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sensitive"));
        command.args(["mask", "--quiet", "--threads", threads]).arg(&input);
        command.args(rules.into_iter().flat_map(|rules| [Path::new("--rules"), rules]));
        command
    };

    let lines = write_lines(&input, megabytes * 1_000_000)?;
    write_rules(&rules, "$")?;
    println!("{megabytes} MB of JSON Lines ({lines} lines), written to a file:");
    let jq = measure(Command::new("jq").args(["-c", FILTER]).arg(&input), &theirs)?;
    jq.print("jq", megabytes);
    for (name, rules) in [("the same three paths", Some(&*rules)), ("the built-in rules", None)] {
        let (mut one, mut two) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            one.push(measure(&mut mask(rules, "1"), &ours)?);
            two.push(measure(&mut mask(rules, "2"), &ours)?);
        }
        let (one, two) = (Cost::of_rounds(one), Cost::of_rounds(two));
        one.print(&format!("{name}, one thread"), megabytes);
        two.print(&format!("{name}, two threads"), megabytes);
        if rules.is_some() {
            check_same_values(&ours, &theirs, lines)?;
            let [one, two] = [&one, &two].map(|ours| jq.time.div_duration_f64(ours.time));
            println!(
                "    the same values as jq, {one:.1} times as fast on one thread and {two:.1} on two"
            );
        }
        println!(
            "    two threads are {:.2} times as fast as one",
            one.time.div_duration_f64(two.time)
        );
    }

    fs::remove_file(&theirs)?;
    let records = write_document(&input, megabytes * 1_000_000)?;
    write_rules(&rules, "$[*]")?;
    println!("{megabytes} MB in one pretty-printed array ({records} records):");
    measure(&mut mask(Some(&rules), "2"), &ours)?.print("the same three paths", megabytes);
    let mut masked = 0;
    for line in BufReader::new(File::open(&ours)?).lines() {
        masked += usize::from(line?.contains(r#": "****""#));
    }
    assert_eq!(masked, records * PATHS.len(), "every path is masked in every record");
    Ok(())
}

fn record(n: usize) -> Value {
    let mixed = (n as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let name = ["ana.lopez", "jose", "mei.chen", "oluwaseun.adeyemi"][n % 4];
    let status = [200, 200, 201, 404, 500][n % 5];
    json!({
        "time": format!("2026-03-{:02}T{:02}:{:02}:{:02}Z", n % 28 + 1, n % 24, n % 59, n % 60),
        "level": if status == 500 { "ERROR" } else { "INFO" },
        "message": "finished the request and wrote the audit entry",
        "trace": format!("{mixed:016x}"),
        "user": { "id": n, "email": format!("{name}{}@example.com", n % 997), "city": "São Paulo" },
        "request": {
            "method": "POST",
            "path": format!("/api/orders/{}", mixed % 100_000),
            "headers": { "accept": "application/json", "authorization": format!("Bearer {mixed:x}") },
            "body": { "password": format!("pw-{}", mixed % 1_000_003), "items": [n % 7, n % 11, n % 13] },
        },
        "status": status,
        "elapsed_ms": mixed % 900,
    })
}

/// Writes pieces until there are `length` bytes, and gives their number.
fn write_pieces(
    file: &mut impl Write,
    length: usize,
    piece: impl Fn(usize) -> String,
) -> Result<usize> {
    let (mut count, mut written) = (0, 0);
    while written < length {
        let piece = piece(count);
        file.write_all(piece.as_bytes())?;
        (count, written) = (count + 1, written + piece.len());
    }
    Ok(count)
}

fn write_lines(path: &Path, length: usize) -> Result<usize> {
    let mut file = BufWriter::new(File::create(path)?);
    let count = write_pieces(&mut file, length, |n| format!("{}\n", record(n)))?;
    file.into_inner()?.sync_all()?;
    Ok(count)
}

fn write_document(path: &Path, length: usize) -> Result<usize> {
    let mut file = BufWriter::new(File::create(path)?);
    let element = |n| format!("{}\n{:#}", if n == 0 { '[' } else { ',' }, record(n));
    let count = write_pieces(&mut file, length, element)?;
    file.write_all(b"\n]\n")?;
    file.into_inner()?.sync_all()?;
    Ok(count)
}

fn write_rules(path: &Path, root: &str) -> Result {
    let rules: Value = PATHS.iter().map(|path| (format!("{root}.{path}"), "redact")).collect();
    Ok(fs::write(path, rules.to_string())?)
}

fn check_same_values(ours: &Path, theirs: &Path, lines: usize) -> Result {
    let mut theirs = BufReader::new(File::open(theirs)?).lines();
    let mut count = 0;
    for ours in BufReader::new(File::open(ours)?).lines() {
        let (ours, theirs) = (ours?, theirs.next().ok_or("jq wrote fewer lines")??);
        count += 1;
        if ours != theirs {
            assert_eq!(ours.parse::<Value>()?, theirs.parse::<Value>()?, "line {count}");
        }
    }
    assert!(count == lines && theirs.next().is_none(), "both wrote every line once");
    Ok(())
}

struct Cost {
    time: Duration,
    peak_kib: Option<u32>,
}

impl Cost {
    /// The median time and the highest peak.
    fn of_rounds(mut rounds: Vec<Self>) -> Self {
        rounds.sort_by_key(|round| round.time);
        let peak_kib = rounds.iter().filter_map(|round| round.peak_kib).max();
        Self { time: rounds[rounds.len() / 2].time, peak_kib }
    }

    fn print(&self, name: &str, megabytes: usize) {
        let seconds = self.time.as_secs_f64();
        let peak = self.peak_kib.map(|peak| format!(", peak {:.1} MiB", f64::from(peak) / 1024.0));
        let speed = megabytes as f64 / seconds;
        println!("  {name:<34}{seconds:>7.2} s, {speed:>5.0} MB/s{}", peak.unwrap_or_default());
    }
}

fn measure(command: &mut Command, output: &Path) -> Result<Cost> {
    // A file that is emptied and written again is flushed to disk on closing, which a new one is not.
    _ = fs::remove_file(output);
    command.stdin(Stdio::null()).stdout(File::create(output)?);
    let start = Instant::now();
    let mut child = command.spawn().map_err(|error| format!("{command:?}: {error}"))?;
    let (id, has_ended) = (child.id(), AtomicBool::new(false));
    thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let mut peak = None;
            while !has_ended.load(Ordering::Relaxed) {
                thread::sleep(Duration::from_millis(10));
                peak = peak.max(peak_kib(id));
            }
            peak
        });
        let (status, time) = (child.wait(), start.elapsed());
        has_ended.store(true, Ordering::Relaxed);
        assert!(status?.success(), "{command:?} failed");
        Ok(Cost { time, peak_kib: watcher.join().expect("the watcher does not panic") })
    })
}

/// The kernel's own high-water mark of resident memory.
fn peak_kib(process: u32) -> Option<u32> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
