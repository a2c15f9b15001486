//! OpenBao's transit engine, which wraps the data key. Any key service has such calls.

use std::time::Duration;

use sensitive_core::Key;
use serde_json::{Value, json};

use crate::Result;

const TRANSIT_KEY: &str = "notes";

pub struct OpenBao {
    pub address: String,
    pub token: String,
}

pub struct DataKey {
    pub key: Key,
    pub wrapped: String,
    /// The version of the transit key that wrapped it.
    pub version: u64,
}

impl OpenBao {
    /// Wrapped under a new version of the transit key, so that older ones can be destroyed.
    pub fn new_data_key(&self) -> Result<DataKey> {
        self.post(&format!("keys/{TRANSIT_KEY}/rotate"), json!({}))?;
        let data = self.post(&format!("datakey/plaintext/{TRANSIT_KEY}"), json!({}))?;
        Ok(DataKey {
            key: text(&data, "plaintext")?.parse()?,
            wrapped: text(&data, "ciphertext")?.to_owned(),
            version: data["key_version"].as_u64().ok_or("OpenBao gave no `key_version`")?,
        })
    }

    pub fn unwrap_key(&self, wrapped: &str) -> Result<Key> {
        let data =
            self.post(&format!("decrypt/{TRANSIT_KEY}"), json!({ "ciphertext": wrapped }))?;
        Ok(text(&data, "plaintext")?.parse()?)
    }

    pub fn destroy_versions_before(&self, version: u64) -> Result<()> {
        // This only switches them off, and can be undone. Trimming deletes them.
        let in_use =
            json!({ "min_decryption_version": version, "min_encryption_version": version });
        self.post(&format!("keys/{TRANSIT_KEY}/config"), in_use)?;
        self.post(
            &format!("keys/{TRANSIT_KEY}/trim"),
            json!({ "min_available_version": version }),
        )?;
        Ok(())
    }

    fn post(&self, path: &str, request: Value) -> Result<Value> {
        let mut response = ureq::post(format!("{}/v1/transit/{path}", self.address))
            .config()
            .timeout_global(Some(Duration::from_secs(10)))
            // A refusal's body has the cause.
            .http_status_as_error(false)
            .build()
            .header("X-Vault-Token", &self.token)
            .send_json(request)
            .map_err(|error| format!("OpenBao cannot be reached: {error}"))?;

        let mut body: Value = response.body_mut().read_json().unwrap_or_default();
        if !response.status().is_success() {
            return Err(
                format!("OpenBao answered {}: {}", response.status(), body["errors"]).into()
            );
        }
        Ok(body.get_mut("data").map(Value::take).unwrap_or_default())
    }
}

fn text<'a>(data: &'a Value, name: &str) -> Result<&'a str> {
    Ok(data[name].as_str().ok_or_else(|| format!("OpenBao gave no `{name}`"))?)
}
