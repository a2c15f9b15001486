//! Secrets are masked wherever `tracing` carries them, and nothing else changes.

use std::collections::BTreeMap;

use sensitive_core::{Mask, Rules};
use serde_json::json;
use tracing::field::Empty;
use tracing::{error, info, info_span, instrument};

use crate::capture::{Failure, assert_masks, bridge_log, fields};

#[derive(Debug)]
#[expect(dead_code, reason = "only printed")]
struct Login<'a> {
    user: &'a str,
    password: &'a str,
}

#[test]
fn event_fields_and_messages() {
    assert_masks(&Rules::common(), "hunter2", "****", |secret| {
        info!(password = secret, apiKey = %secret, r#token = ?secret, user = "ana", "signed in");
        info!("retry with token={secret} now");
        info!(body = format!(r#"{{"user":"ana","password":"{secret}"}}"#));
    });
    assert_masks(&Rules::common(), "ana@example.com", "a****@example.com", |email| {
        info!(to = email, cc = ?[email], sent = ?BTreeMap::from([(email, 1)]), "mail for {email}");
    });
}

#[test]
fn span_fields_also_when_recorded_later() {
    assert_masks(&Rules::common(), "hunter2", "****", |secret| {
        let span = info_span!("login", password = secret, token = Empty, id = 7);
        span.record("token", secret).in_scope(|| info!("inside"));
    });
}

#[test]
fn arguments_results_and_errors_of_instrument() {
    #[instrument(ret, err)]
    fn sign_in<'a>(login: Login<'a>, api_key: &str, works: bool) -> Result<Login<'a>, String> {
        if works { Ok(login) } else { Err(format!("refused api_key={api_key}")) }
    }
    assert_masks(&Rules::common(), "hunter2", "****", |secret| {
        for works in [true, false] {
            let _ = sign_in(Login { user: "ana", password: secret }, secret, works);
        }
    });
}

#[test]
fn a_debug_struct_under_any_kind_of_rule() {
    let path = |path| Rules::builder().path(path, Mask::redact()).build().unwrap();
    let name = Rules::builder().name("password", Mask::redact()).build().unwrap();
    for rules in [Rules::common(), name, path("$..password"), path("$.login.password")] {
        assert_masks(&rules, "two \"words\", }", "****", |password| {
            let login = Login { user: "ana", password };
            info!(?login, all = ?[&login], "got {login:#?}");
        });
    }
}

#[test]
fn dotted_names_in_each_reading() {
    assert_masks(&Rules::common(), "hunter2", "****", |secret| {
        info!(user.pin = secret, api.key = secret, http.header.authorization = secret);
        info!(credentials.user = secret, user.name = "ana");
    });
    for path in ["$.user.city", "$['user.city']", "$..city", "$.user"] {
        let rules = Rules::builder().path(path, Mask::redact()).build().unwrap();
        assert_masks(&rules, "Porto", "****", |city| info!(user.city = city, other = "kept"));
    }
}

#[test]
fn each_error_in_a_chain() {
    let clear = ["no mail to ana@example.com", "pool closed", "bad password=hunter2"];
    let masked = ["no mail to a****@example.com", "pool closed", "bad password=****"];
    assert_masks(&Rules::common(), clear, masked, |texts| {
        let error = Failure::chain(&texts);
        info_span!("job", error = &*error).in_scope(|| error!(error = &*error, "failed"));
    });
}

#[test]
fn records_of_log() {
    bridge_log();
    assert_masks(&Rules::common(), "hunter2", "****", |secret| log::info!("password={secret}"));
}

#[test]
fn only_log_itself_may_pass_its_fields() {
    let logged = fields(&Rules::common(), || info!(log.target = "ana@example.com"));
    assert_eq!(logged, json!({ "log.target": "a****@example.com" }));
}

#[test]
fn numbers_and_bools() {
    let rules = Rules::common().extend().name("vip", Mask::redact()).build().unwrap();
    let logged = fields(&rules, || {
        info!(pin = 1234, otp = -1_i128, cvv = 1.5, ssn = f64::NAN, vip = true, count = 3);
    });
    let expected = json!({
        "pin": "****", "otp": "****", "cvv": "****", "ssn": "****", "vip": "****", "count": 3
    });
    assert_eq!(logged, expected);
    let logged = fields(&Rules::common(), || info!(paid_with = 4_111_111_111_111_111_u64));
    assert_eq!(logged, json!({ "paid_with": "************1111" }));
}

#[test]
fn bytes() {
    let logged = fields(&Rules::common(), || info!(token = &b"\xff\x01"[..]));
    assert_eq!(logged, json!({ "token": "****" }));
    let (clear, masked) = (&b"user=ana&password=x1"[..], &b"user=ana&password=****"[..]);
    assert_masks(&Rules::common(), clear, masked, |body| info!(body));
}

#[test]
fn a_value_beside_its_name() {
    assert_masks(&Rules::common(), "hunter2", "****", |value| {
        info!(name = "DB_PASSWORD", value);
        info!(?value, key = ?"apiKey");
        info!(name = "PORT", value = "80");
    });
}

#[test]
fn finds_after_an_escape_that_debug_wrote() {
    let clear = ["4111 1111 1111 1111", "DE89370400440532013000", "Bearer abcDEF123456789xyz"];
    for secret in clear {
        let plain = fields(&Rules::common(), || info!(note = format!("one\n{secret}\ttwo")));
        let masked = plain["note"].as_str().unwrap();
        assert!(!masked.contains(secret));
        let logged = fields(&Rules::common(), || info!(note = ?format!("one\n{secret}\ttwo")));
        assert_eq!(logged["note"], format!("{masked:?}"));
    }
}
