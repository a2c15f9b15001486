//! A scratch folder to run the command in.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_sensitive");
pub const OLD_KEY: &str = "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f";
pub const NEW_KEY: &str = "202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f";

/// The private value of every test. No message may hold it.
pub const SECRET: &str = "hunter2";

/// It only keeps a broken build from hanging the tests.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Folder(TempDir);

impl Folder {
    /// It holds `old.key`, `new.key`, `both.key`, and rules that no search of text could stand in for.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("old.key", OLD_KEY);
        folder.write("new.key", NEW_KEY);
        folder.write("both.key", format!("{NEW_KEY}\n{OLD_KEY}\n"));
        folder.write("paths.json", r#"{"$.pets[1]": "redact", "$[*].pets[1]": "redact"}"#);
        folder.write("tokens.yaml", "$.iban: encrypt\n");
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).env_remove("SENSITIVE_KEYS").env_remove("SENSITIVE_ID_KEY");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments), input.as_ref())
    }
}

#[must_use]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        thread::scope(|scope| {
            // A command that refuses its input does not read all of it.
            scope.spawn(move || _ = stdin.write_all(input));
            Self::when_ended(child)
        })
    }

    pub fn when_ended(child: Child) -> Self {
        let (sender, ended) = mpsc::channel();
        thread::spawn(move || sender.send(child.wait_with_output().unwrap()));
        let output = ended.recv_timeout(PATIENCE).expect("the command ends");
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        for private in [SECRET, OLD_KEY, NEW_KEY] {
            assert!(!stderr.contains(private), "{stderr}");
        }
        Self { code: output.status.code(), stdout, stderr }
    }

    /// Gives standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        self.exits(0, "")
    }

    /// Gives standard output.
    #[track_caller]
    pub fn exits(self, code: i32, message: &str) -> String {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
        self.stdout
    }
}

/// A command whose input stays open, as it does behind `tail -f`.
pub struct Follower {
    pub child: Child,
    stdin: ChildStdin,
    lines: Receiver<String>,
}

impl Follower {
    pub fn start(folder: &Folder, arguments: &str) -> Self {
        let mut child = folder.command(arguments).spawn().unwrap();
        let (stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(stdout).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        Self { child, stdin, lines }
    }

    pub fn send(&mut self, input: impl AsRef<[u8]>) {
        self.stdin.write_all(input.as_ref()).unwrap();
    }

    #[track_caller]
    pub fn line(&self) -> String {
        self.lines.recv_timeout(PATIENCE).expect("a line arrives while the input is open")
    }

    /// Sends enough for the command to start its threads.
    pub fn warm_up(&mut self) {
        self.send(filler(2000));
        for _ in 0..2000 {
            self.line();
        }
    }

    /// Waits with the input still open.
    pub fn ends_by_itself(self) -> Outcome {
        Outcome::when_ended(self.child)
    }

    pub fn close(self) -> Outcome {
        drop(self.stdin);
        Outcome::when_ended(self.child)
    }
}

/// Lines of about 1 KB that no rule changes.
pub fn filler(lines: usize) -> String {
    format!("{{\"note\":\"{}\"}}\n", "ok ".repeat(330)).repeat(lines)
}

/// The same bytes each time, as even as those of a compressed file.
pub fn noise(length: usize) -> Vec<u8> {
    let step = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(step(&1), step).map(|state| state.to_be_bytes()[0]).take(length).collect()
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn gunzip(packed: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    GzDecoder::new(packed).read_to_end(&mut bytes).unwrap();
    bytes
}

/// As Windows PowerShell saves text.
pub fn utf16(text: &str) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}
