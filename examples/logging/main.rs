//! Safe log lines: `masked(&v)` and a safe `Debug` for your own types, and `mask_with` for whatever
//! gets past them. No key is needed for any of it.

use std::error::Error;
use std::{fmt, io};

use sensitive_core::{Rules, Sensitive, Serialize, masked};
use sensitive_tracing::MaskWith;
use tracing::{error, info, instrument, warn};
use validator::Validate;

#[derive(Serialize, Sensitive)]
#[sensitive(strict, debug)]
struct Payment {
    #[sensitive(public)]
    order: u32,
    /// The client gets it back in the clear, but it stays out of logs.
    #[sensitive(email, log_only)]
    email: String,
    #[sensitive(card)]
    card: String,
    #[encrypt]
    note: String,
    #[sensitive(nested)]
    address: Address,
}

#[derive(Serialize, Sensitive)]
#[sensitive(strict, debug)]
struct Address {
    #[sensitive]
    street: String,
    #[sensitive(public)]
    city: String,
}

/// It has a plain `Debug`, as a type from another crate would.
#[derive(Debug, Validate)]
struct Login {
    email: String,
    #[validate(length(min = 12))]
    password: String,
}

#[derive(Debug)]
struct ReceiptNotSent(io::Error);

impl fmt::Display for ReceiptNotSent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the receipt was not sent")
    }
}

impl Error for ReceiptNotSent {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.0)
    }
}

/// `#[instrument]` logs every argument, and a `validator` error quotes the rejected input.
#[instrument]
fn sign_in(login: &Login) {
    if let Err(errors) = login.validate() {
        // Its parameters are in a `HashMap`, so only one is kept, for the same output each time.
        let mut problem = errors.field_errors()["password"][0].clone();
        problem.params.retain(|name, _| name == "value");
        warn!(%problem, "refused {}", login.email);
    }
}

fn main() {
    tracing_subscriber::fmt().without_time().with_ansi(false).mask_with(Rules::common()).init();

    let payment = Payment {
        order: 42,
        email: "maria@example.com".into(),
        card: "4111 1111 1111 1111".into(),
        note: "ring twice".into(),
        address: Address { street: "12 Rua Nova".into(), city: "Porto".into() },
    };
    info!(payment = %masked(&payment), "charged");
    info!(?payment, "charged");
    log::info!("charged {}", masked(&payment));

    sign_in(&Login { email: "maria@example.com".into(), password: "hunter2".into() });

    let failure = ReceiptNotSent(io::Error::other("no mailbox for maria@example.com"));
    error!(error = &failure as &dyn Error);
    log::warn!("retrying postgres://shop:hunter2@db.example.com/orders");

    // In JSON, `masked(&v)` is a nested object.
    let json = tracing_subscriber::fmt().json().without_time().mask_with(Rules::common());
    tracing::subscriber::with_default(json, || info!(payment = %masked(&payment), "charged"));
}
