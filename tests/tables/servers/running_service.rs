//! An instance of `examples/service`, and a client for it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::thread::{self, JoinHandle};

use serde_json::Value;
use ureq::Agent;
use ureq::http::Request;

use crate::programs::{Database, Running, example};
use crate::shared::key;

/// The seeds of the data keys and of the index keys, each with the one that writes first.
#[derive(Clone, Copy)]
pub struct Keys(pub &'static [u8], pub &'static [u8]);

pub const FIRST_KEYS: Keys = Keys(&[1], &[100]);

fn with_settings(mut command: Command, db: &Database, keys: Keys) -> Command {
    let text = |seeds: &[u8]| {
        seeds.iter().map(|seed| key(*seed).expose_hex()).collect::<Vec<_>>().join(",")
    };
    command.env("DATABASE_URL", &db.url);
    command.env("SENSITIVE_KEYS", text(keys.0)).env("SENSITIVE_INDEX_KEYS", text(keys.1));
    command
}

/// `examples/service`, with one of its commands.
pub fn command(db: &Database, keys: Keys, name: &str) -> Command {
    let mut command = with_settings(example("service"), db, keys);
    command.arg(name);
    command
}

pub struct Service {
    pub client: Client,
    process: Running,
    log: JoinHandle<String>,
}

impl Service {
    pub fn start(db: &Database, keys: Keys) -> Self {
        Self::spawn(command(db, keys, "serve").arg("127.0.0.1:0"))
    }

    /// The release that a step of the migration deploys. The last is the example itself.
    pub fn of_step(db: &Database, step: u8) -> Self {
        if step == 5 {
            return Self::start(db, FIRST_KEYS);
        }
        Self::spawn(with_settings(example("earlier-release"), db, FIRST_KEYS).arg(step.to_string()))
    }

    fn spawn(command: &mut Command) -> Self {
        let mut process = Running(command.stdout(Stdio::piped()).spawn().unwrap());
        let mut lines =
            BufReader::new(process.0.stdout.take().unwrap()).lines().map(Result::unwrap);
        let first = lines.next().unwrap();
        let address = first.strip_prefix(" INFO listening on ").expect(&first).to_owned();
        let agent = Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        let log = thread::spawn(|| lines.map(|line| line + "\n").collect());
        Self { client: Client { agent, address }, process, log }
    }

    /// Gives the log.
    pub fn stop(self) -> String {
        drop(self.process);
        self.log.join().unwrap()
    }
}

#[derive(Clone)]
pub struct Client {
    agent: Agent,
    address: String,
}

impl Client {
    pub fn send(&self, method: &str, path: &str, body: &str) -> (u16, String) {
        let request =
            Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        let mut response = match body {
            "" => self.agent.run(request.body(()).unwrap()),
            _ => self
                .agent
                .run(request.header("content-type", "application/json").body(body).unwrap()),
        }
        .unwrap();
        (response.status().as_u16(), response.body_mut().read_to_string().unwrap())
    }

    #[track_caller]
    pub fn json(&self, method: &str, path: &str, body: &str) -> Value {
        let (status, answer) = self.send(method, path, body);
        assert_eq!(status, 200, "{method} {path}: {answer}");
        serde_json::from_str(&answer).unwrap()
    }
}
