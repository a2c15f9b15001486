//! The protected header of an encrypted response.

use http::{HeaderValue, StatusCode};

use super::request_id::RequestId;

pub(super) struct ResponseHeader<'a> {
    pub id: &'a RequestId,
    pub status: StatusCode,
    pub content_type: Option<&'a HeaderValue>,
    pub etag: Option<&'a HeaderValue>,
}

impl ResponseHeader<'_> {
    /// Most of the text is fixed or needs no escaping, so only the rest goes through serde.
    pub(super) fn to_json(&self) -> Option<Vec<u8>> {
        let mut json = Vec::with_capacity(256);
        for part in [
            r#"{"alg":"dir","enc":"A256GCM","typ":"sensitive-response","jti":""#,
            self.id.as_str(),
            r#"","status":"#,
            self.status.as_str(),
        ] {
            json.extend_from_slice(part.as_bytes());
        }
        for (name, value) in [(r#","cty":"#, self.content_type), (r#","etag":"#, self.etag)] {
            let Some(value) = value else { continue };
            json.extend_from_slice(name.as_bytes());
            let text = value
                .to_str()
                .map_or_else(|_| String::from_utf8_lossy(value.as_bytes()), Into::into);
            serde_json::to_writer(&mut json, &*text).ok()?;
        }
        json.push(b'}');
        Some(json)
    }
}
