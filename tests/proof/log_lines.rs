//! What a real subscriber captures from `tracing` and from `log`.

use std::fs;
use std::sync::Arc;

use sensitive_core::{Context, Sensitive, Serialize, masked};

use crate::common::{Failing, assert_has, assert_lacks};

#[derive(Serialize, Sensitive)]
#[sensitive(debug)]
struct Login {
    #[sensitive(email, log_only)]
    email: &'static str,
    #[encrypt]
    password: &'static str,
}

#[test]
fn captured_lines_hold_no_secret() {
    let file = tempfile::NamedTempFile::new().unwrap();
    tracing_subscriber::fmt().with_ansi(false).with_writer(Arc::new(file.reopen().unwrap())).init();

    let login = Login { email: "maria@example.com", password: "hunter2" };
    Context::revealed().run(|| {
        tracing::info_span!("request", login = %masked(&login))
            .in_scope(|| tracing::info!(as_debug = ?masked(&login), ?login));
        log::info!("from log: {}", masked(&login));
        tracing::info!(broken = %masked(("a", Failing("hunter2"))), "still logged");
    });

    let captured = fs::read_to_string(file).unwrap();
    assert_eq!(captured.matches(r#"{"email":"m****@example.com","password":"****"}"#).count(), 3);
    assert_has(&captured, r#"login=Login { email: "m****@example.com", password: "****" }"#);
    assert_has(&captured, r#"still logged broken="<unserializable>""#);
    assert_lacks(&captured, "maria");
    assert_lacks(&captured, "hunter2");
}
