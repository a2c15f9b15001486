//! `masked(&v)` as a field in `tracing` and `log`, and a `Debug` that is safe to print.

use sensitive_core::{Sensitive, Serialize, masked};

#[derive(Serialize, Sensitive)]
#[sensitive(debug)]
struct Payment {
    order: u32,
    /// The client gets it back in the clear, but it stays out of logs.
    #[sensitive(email, log_only)]
    email: String,
    #[sensitive(card)]
    card: String,
    #[encrypt]
    note: String,
}

fn main() {
    tracing_subscriber::fmt().without_time().with_ansi(false).init();

    let payment = Payment {
        order: 42,
        email: "maria@example.com".into(),
        card: "4111 1111 1111 1111".into(),
        note: "ring twice".into(),
    };
    // No key is needed for any of these.
    tracing::info!(payment = %masked(&payment), "charged");
    tracing::info!(?payment, "charged");
    log::info!("charged {}", masked(&payment));
}
