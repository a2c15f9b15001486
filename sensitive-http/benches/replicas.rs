//! The latency of `wait_for_replicas` at a steady rate, with the replica behind a delaying proxy.
//!
//! Needs `redis-server`. Run `cargo bench -p sensitive-http --features redis --bench replicas`.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use axum::{Router, extract::Request, routing::post};
use sensitive_http::{EncryptionLayer, KeySet, RedisStore, ServerKey};
use tokio::runtime::Runtime;
use tower::ServiceExt;

#[allow(dead_code)]
#[path = "../tests/http/client.rs"]
mod client;

use client::{Client, SHARED};

const ROUND_TRIP: Duration = Duration::from_millis(3);
const REQUESTS_A_SECOND: u32 = 1_000;
const SECONDS: u32 = 5;

struct Redis {
    process: Child,
    port: u16,
    _files: tempfile::TempDir,
}

impl Redis {
    fn start(options: &[&str]) -> Self {
        let (port, files) = (listen().1, tempfile::tempdir().unwrap());
        let process = Command::new("redis-server")
            .args(["--bind", "127.0.0.1", "--port", &port.to_string(), "--save", ""])
            .args(options)
            .current_dir(&files)
            .stdout(Stdio::null())
            .spawn()
            .expect("redis-server is installed");
        Self { process, port, _files: files }
    }

    fn url(&self) -> String {
        format!("redis://127.0.0.1:{}", self.port)
    }

    fn connect(&self) -> redis::Connection {
        let client = redis::Client::open(self.url()).unwrap();
        eventually("Redis is up", || client.get_connection().ok())
    }
}

impl Drop for Redis {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}

fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let paused = |_| {
        thread::sleep(Duration::from_millis(100));
        attempt()
    };
    (0..200).find_map(paused).unwrap_or_else(|| panic!("gave up waiting until {what}"))
}

fn listen() -> (TcpListener, u16) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    (listener, port)
}

fn sleep_until(due: Instant) {
    thread::sleep(due.saturating_duration_since(Instant::now()));
}

/// A port that leads to `port`, half a round trip away in each direction.
fn far_from(port: u16) -> u16 {
    let (listener, proxy) = listen();
    thread::spawn(move || {
        for near in listener.incoming().flatten() {
            let Ok(far) = TcpStream::connect(("127.0.0.1", port)) else { continue };
            delay(near.try_clone().unwrap(), far.try_clone().unwrap());
            delay(far, near);
        }
    });
    proxy
}

fn delay(mut from: TcpStream, mut to: TcpStream) {
    to.set_nodelay(true).unwrap();
    let (sender, in_flight) = mpsc::channel();
    thread::spawn(move || {
        let mut buffer = [0; 16 * 1024];
        while let Ok(length @ 1..) = from.read(&mut buffer) {
            _ = sender.send((Instant::now() + ROUND_TRIP / 2, buffer[..length].to_vec()));
        }
    });
    thread::spawn(move || {
        for (due, bytes) in in_flight {
            sleep_until(due);
            _ = to.write_all(&bytes);
        }
    });
}

/// How long one write takes to reach the replica and be acknowledged, with nothing else going on.
fn lone_write(primary: &mut redis::Connection) -> Option<Duration> {
    let start = Instant::now();
    let mut commands = redis::pipe();
    commands.set("probe", 1).ignore().cmd("WAIT").arg(1).arg(100);
    let (replicas,): (u16,) = commands.query(primary).unwrap();
    (replicas == 1).then(|| start.elapsed())
}

/// The latency of each request that was served. It counts from when the request was due, and no
/// request waits for another, so a queue shows in full.
fn load(runtime: &Runtime, app: &Router) -> Vec<Duration> {
    let client = Client::Shared("shared", SHARED);
    let requests: Vec<_> = (0..REQUESTS_A_SECOND * SECONDS)
        .map(|number| (number, client.draft("POST", "/", b"{}").request()))
        .collect();
    let start = Instant::now();
    let send = |(number, request): (u32, Request)| {
        let due = start + Duration::from_secs(1) / REQUESTS_A_SECOND * number;
        sleep_until(due);
        let response = app.clone().oneshot(request);
        runtime.spawn(async move {
            response.await.unwrap().status().is_success().then(|| due.elapsed())
        })
    };
    let tasks: Vec<_> = requests.into_iter().map(send).collect();
    tasks.into_iter().filter_map(|task| runtime.block_on(task).unwrap()).collect()
}

fn percentile(times: &mut [Duration], percent: usize) -> Duration {
    times.sort();
    times[times.len() * percent / 100]
}

fn main() {
    let primary = Redis::start(&["--repl-diskless-sync-delay", "0"]);
    let _replica = Redis::start(&["--replicaof", "127.0.0.1", &far_from(primary.port).to_string()]);
    let mut direct = primary.connect();
    eventually("the replica acknowledges", || lone_write(&mut direct));
    let mut lone: Vec<_> = (0..101).filter_map(|_| lone_write(&mut direct)).collect();

    let runtime = Runtime::new().unwrap();
    let store = runtime.block_on(RedisStore::connect(&primary.url())).unwrap().wait_for_replicas(1);
    let keys = KeySet::new([ServerKey::shared("shared", &SHARED).unwrap()]).unwrap();
    let layer = EncryptionLayer::builder(keys).replay_store(store).build().unwrap();
    let mut served = load(&runtime, &Router::new().route("/", post(async || "ok")).layer(layer));

    println!("round trip {ROUND_TRIP:?}; a lone write takes {:.1?}", percentile(&mut lone, 50));
    let sent = REQUESTS_A_SECOND * SECONDS;
    println!("served {} of {sent} requests at {REQUESTS_A_SECOND} a second", served.len());
    for (name, percent) in [("median", 50), ("99th percentile", 99)] {
        let time = percentile(&mut served, percent);
        println!("{name} {time:.1?}, or {:.1} round trips", time.div_duration_f64(ROUND_TRIP));
    }
}
