//! Asks OpenBao's transit engine to unwrap the data key. Any key service has such a call.

use std::time::Duration;

use sensitive_core::Key;
use serde_json::{Value, json};

use crate::Result;

pub fn unwrap_key(address: &str, token: &str, wrapped: &str) -> Result<Key> {
    let mut response = ureq::post(format!("{address}/v1/transit/decrypt/notes"))
        .config()
        .timeout_global(Some(Duration::from_secs(10)))
        // A refusal's body has the cause.
        .http_status_as_error(false)
        .build()
        .header("X-Vault-Token", token)
        .send_json(json!({ "ciphertext": wrapped }))
        .map_err(|error| format!("OpenBao cannot be reached: {error}"))?;

    let body: Value = response.body_mut().read_json().unwrap_or_default();
    match body["data"]["plaintext"].as_str() {
        Some(base64) => Ok(base64.parse()?),
        None => Err(format!("OpenBao answered {}: {}", response.status(), body["errors"]).into()),
    }
}
