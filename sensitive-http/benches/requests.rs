//! Requests per second on loopback with and without the encryption layer, and the server's memory
//! under load.
//!
//! The server is this program run again, on one thread. Requests are sealed before the clock starts
//! and responses are not opened, so the figures are the server's cost and not the client's. Words
//! after `--` pick cases: `cargo bench -p sensitive-http --bench requests -- dir 1`, or `-- memory`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use axum::body::Bytes;
use axum::routing::post;
use axum::serve::ListenerExt;
use axum::{Json, Router};
use sensitive_core::{Context, Deserialize, Sensitive, Serialize};
use sensitive_http::{ContextLayer, EncryptionLayer, KeySet, Protect, SensitiveJson, ServerKey};
use serde_json::Value;

#[allow(dead_code)]
#[path = "../tests/http/client.rs"]
mod client;

use client::{Client, SHARED};

const CONNECTIONS: usize = 64;

#[derive(Serialize, Deserialize)]
struct Row {
    id: u64,
    name: String,
    email: String,
    note: String,
}

#[derive(Serialize, Deserialize, Sensitive)]
struct MaskedRow {
    id: u64,
    #[sensitive(name)]
    name: String,
    #[sensitive(email)]
    email: String,
    note: String,
}

fn rows(bytes: usize) -> Vec<u8> {
    let row = |id| Row {
        id,
        name: "Maria Example".into(),
        email: "maria@example.com".into(),
        note: "n".repeat(25),
    };
    serde_json::to_vec(&(100_000..).take(bytes / 100).map(row).collect::<Vec<_>>()).unwrap()
}

#[tokio::main(flavor = "current_thread")]
async fn serve(window: Duration) {
    let keys = [
        ServerKey::shared("shared", &SHARED),
        ServerKey::generate_ec("ec"),
        ServerKey::generate_rsa("rsa"),
    ];
    let keys = KeySet::new(keys.map(Result::unwrap)).unwrap();
    let routes = |prefix: &str| {
        Router::new()
            .route(
                &format!("/{prefix}/masked"),
                post(async |rows: SensitiveJson<Vec<MaskedRow>>| rows),
            )
            .layer(ContextLayer::new(|_| Some(Context::new())))
            .route(&format!("/{prefix}/json"), post(async |rows: Json<Vec<Row>>| rows))
            .route(&format!("/{prefix}/echo"), post(async |body: Bytes| body))
    };
    let layer = EncryptionLayer::builder(keys.clone())
        .include("/sealed/**", Protect::ALL)
        .window(window)
        .build()
        .unwrap();
    let app = routes("sealed").layer(layer).merge(routes("plain"));
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    println!("{} {}", listener.local_addr().unwrap(), keys.public_jwks());
    axum::serve(
        listener.tap_io(|socket| socket.set_nodelay(true).unwrap()),
        app.into_make_service(),
    )
    .await
    .unwrap();
}

struct Server {
    process: Child,
    connections: Vec<BufReader<TcpStream>>,
    jwks: Value,
}

impl Server {
    fn start(window_seconds: u64) -> Self {
        let mut command = Command::new(std::env::current_exe().unwrap());
        let mut process = command
            .args(["serve", &window_seconds.to_string()])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (address, jwks) = line.split_once(' ').unwrap();
        let connect = |_| {
            let socket = TcpStream::connect(address).unwrap();
            socket.set_nodelay(true).unwrap();
            BufReader::new(socket)
        };
        Self {
            process,
            connections: (0..CONNECTIONS).map(connect).collect(),
            jwks: serde_json::from_str(jwks).unwrap(),
        }
    }

    /// Returns requests per second. Half the connections keep the server busy while the other half
    /// are refilled.
    fn load(&mut self, requests: &[Vec<u8>]) -> f64 {
        let (start, mut body) = (Instant::now(), Vec::new());
        let (front, back) = self.connections.split_at_mut(CONNECTIONS / 2);
        let (mut idle, mut busy) = ((front, 0), (back, 0));
        for batch in requests.chunks(CONNECTIONS / 2).chain([&[][..]]) {
            for (connection, request) in idle.0.iter_mut().zip(batch) {
                connection.get_mut().write_all(request).unwrap();
            }
            idle.1 = batch.len();
            // Waiting for the last response first spares the server from waking this thread for
            // every one.
            for connection in busy.0[..busy.1].iter_mut().rev() {
                read_response(connection, &mut body);
            }
            std::mem::swap(&mut idle, &mut busy);
        }
        requests.len() as f64 / start.elapsed().as_secs_f64()
    }

    fn resident_kib(&self) -> String {
        let ps = Command::new("ps")
            .args(["-o", "rss=", "-p", &self.process.id().to_string()])
            .output()
            .unwrap();
        String::from_utf8(ps.stdout).unwrap().trim().to_owned()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}

fn read_response(connection: &mut BufReader<TcpStream>, body: &mut Vec<u8>) {
    let mut line = String::new();
    connection.read_line(&mut line).unwrap();
    assert!(line.starts_with("HTTP/1.1 200"), "{line}");
    while line != "\r\n" {
        line.clear();
        assert_ne!(connection.read_line(&mut line).unwrap(), 0);
        if let Some(length) = line.strip_prefix("content-length: ") {
            body.resize(length.trim().parse().unwrap(), 0);
        }
    }
    connection.read_exact(body).unwrap();
}

fn requests(client: Option<&Client>, handler: &str, body: &[u8], count: usize) -> Vec<Vec<u8>> {
    let wire = |target: &str, headers: &str, body: &[u8]| {
        let head = format!(
            "POST {target} HTTP/1.1\r\nhost: bench\r\n{headers}\r\ncontent-length: {}\r\n\r\n",
            body.len()
        );
        [head.as_bytes(), body].concat()
    };
    let one = |_| match client {
        None => wire(&format!("/plain/{handler}"), "content-type: application/json", body),
        Some(client) => {
            let draft = client.draft("POST", &format!("/sealed/{handler}"), body);
            let headers = format!(
                "content-type: application/jose\r\nsensitive-envelope: {}",
                draft.envelope()
            );
            wire(&draft.target, &headers, &draft.body)
        }
    };
    (0..count).map(one).collect()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn throughput(wanted: impl Fn(&str) -> bool) {
    println!(
        "handler  body     mode          no layer/s   layer/s   kept (median of paired rounds)"
    );
    for handler in ["masked", "json", "echo"] {
        // One server for all three would fill its replay store.
        let mut server = Server::start(300);
        let public = |index: usize| Client::Public(server.jwks["keys"][index].clone());
        let modes = [
            ("dir", Client::Shared("shared", SHARED), 1),
            ("ECDH-ES", public(0), 4),
            ("RSA-OAEP-256", public(1), 8),
        ];
        for (size, count) in [(1_000, 3_000), (100_000, 200)] {
            let body = rows(size);
            let plain = requests(None, handler, &body, count);
            for (mode, client, slower) in &modes {
                let case = format!("{handler:<8} {:>3} KB   {mode:<13}", size / 1000);
                if !wanted(&case) {
                    continue;
                }
                let round = |_| {
                    let sealed = requests(Some(client), handler, &body, (count / slower).max(100));
                    (server.load(&plain), server.load(&sealed))
                };
                // The cheapest case is the noisiest, and needs more rounds to be read to a point.
                let repeats = if (size, *slower) == (1_000, 1) { 151 } else { 21 };
                let rounds: Vec<_> = (0..repeats).map(round).collect();
                let of = |pick: fn(&(f64, f64)) -> f64| median(rounds.iter().map(pick).collect());
                let (without, with, kept) = (of(|r| r.0), of(|r| r.1), of(|r| 100.0 * r.1 / r.0));
                println!("{case} {without:>10.0} {with:>9.0}   {kept:>4.1}%");
            }
        }
    }
}

/// With the default window the store still holds every id at the end. With a short one, and the
/// load spread over many windows, it is in the steady state of a long-running server.
fn memory() {
    println!("\nserver's resident KiB after each 10,000 of 100,000 shared-key requests of 1 KB");
    let (client, body) = (Client::Shared("shared", SHARED), rows(1_000));
    for (window, pause) in [(300, Duration::ZERO), (1, Duration::from_millis(100))] {
        let mut server = Server::start(window);
        let sample = |_| {
            for _ in 0..10 {
                server.load(&requests(Some(&client), "json", &body, 1_000));
                std::thread::sleep(pause);
            }
            server.resident_kib()
        };
        println!("window {window:>3} s: {}", (0..10).map(sample).collect::<Vec<_>>().join(" "));
    }
}

fn main() {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [role, window] if role == "serve" => serve(Duration::from_secs(window.parse().unwrap())),
        words => {
            let wanted = |case: &str| {
                words.iter().all(|word| word == "--bench" || case.split(' ').any(|w| w == word))
            };
            throughput(wanted);
            if wanted("memory") {
                memory();
            }
        }
    }
}
