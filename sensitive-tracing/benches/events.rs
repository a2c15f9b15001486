//! A masked subscriber with `Rules::common()` against the stock one, both writing to a sink.

#[path = "../../benches/common/mod.rs"]
mod common;

use std::hint::black_box;
use std::io::sink;

use sensitive_core::{Rules, Sensitive, Serialize, masked};
use sensitive_tracing::MaskWith;
use tracing::{Dispatch, dispatcher, info, info_span};
use tracing_subscriber::{fmt, prelude::*, registry};

/// Changing the thread's subscriber is then a small part of what is timed.
const BATCH: usize = 50;

#[derive(Debug)]
#[expect(dead_code, reason = "only printed")]
struct Login {
    user: &'static str,
    password: &'static str,
    remember: bool,
}

#[derive(Serialize, Sensitive)]
struct Payment {
    order: u32,
    #[sensitive(email)]
    email: &'static str,
    #[sensitive(card)]
    card: &'static str,
    currency: &'static str,
}

fn message() {
    info!("connection {} closed by the peer", black_box(17));
}

fn request() {
    let (method, path) = black_box(("GET", "/api/v1/orders/1842"));
    info!(method, path, status = 200, latency_ms = 12.5, cached = false, "request finished");
}

fn dotted() {
    let (method, path) = black_box(("GET", "/api/v1/orders/1842"));
    info!(http.request.method = method, url.path = path, http.response.status_code = 200, "served");
}

fn secrets() {
    let (email, password) = black_box(("maria@example.com", "hunter2"));
    info!(email, password, attempt = 2, "sign-in refused");
}

fn debug_struct() {
    info!(login = ?black_box(Login { user: "maria", password: "hunter2", remember: true }), "received");
}

fn nested() {
    let (email, card) = ("maria@example.com", "4111 1111 1111 1111");
    info!(payment = %masked(black_box(&Payment { order: 42, email, card, currency: "EUR" })), "charged");
}

fn in_span() {
    let id = black_box("6f1c2a9e-4b7d-4e0a-9c55-0d8e3b1f7a42");
    info_span!("request", id, user = 1842).in_scope(request);
}

fn compare(name: &str, ours: &Dispatch, stock: &Dispatch, log: fn()) {
    let run = |dispatch| dispatcher::with_default(dispatch, || (0..BATCH).for_each(|_| log()));
    common::compare(&format!("{name} (x{BATCH})"), || run(ours), || run(stock));
}

fn main() {
    common::heading();
    let json = || fmt().json().with_writer(sink);
    let (ours, stock) = (json().mask_with(Rules::common()).into(), json().into());
    let events: [(&str, fn()); 7] = [
        ("a message alone", message),
        ("five harmless fields", request),
        ("three dotted names", dotted),
        ("an e-mail address and a password", secrets),
        ("a Debug struct with a password", debug_struct),
        ("masked(&v), nested", nested),
        ("a new span and an event in it", in_span),
    ];
    for (name, log) in events {
        compare(&format!("JSON: {name}"), &ours, &stock, log);
    }

    let layer = || fmt::layer().json().with_writer(sink);
    let ours = registry().with(layer().mask_with(Rules::common())).into();
    let stock = registry().with(layer()).into();
    compare("JSON layer: a new span and an event in it", &ours, &stock, in_span);

    let text = || fmt().with_ansi(false).with_writer(sink);
    let (ours, stock) = (text().mask_with(Rules::common()).into(), text().into());
    compare("text: five harmless fields", &ours, &stock, request);
}
