//! An instance of `examples/service`, and a client for it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::thread::{self, JoinHandle};

use sensitive_core::Key;
use serde_json::Value;
use ureq::Agent;
use ureq::http::Request;

use super::programs::{Database, Running, example};

/// The table of the days before encryption.
pub const OLD_TABLE: &str =
    "create table users (id bigint generated always as identity primary key,
    plan text not null, email text not null, ssn text not null)";

pub fn command(db: &Database, keys: &[&Key]) -> Command {
    let keys: Vec<_> = keys.iter().map(|key| key.expose_hex()).collect();
    let mut command = example("service");
    command.env("DATABASE_URL", &db.url).env("SENSITIVE_KEYS", keys.join(","));
    command
}

pub struct Service {
    pub client: Client,
    process: Running,
    log: JoinHandle<String>,
}

impl Service {
    pub fn start(db: &Database, keys: &[&Key]) -> Self {
        let mut command = command(db, keys);
        command.args(["serve", "127.0.0.1:0"]).stdout(Stdio::piped());
        let mut process = Running(command.spawn().unwrap());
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
