//! Entity tags that can be compared but not read.
//!
//! A handler's tag is often a digest of the plaintext. It goes out under deterministic encryption
//! (AES-GCM-SIV with a fixed nonce) and is restored when it comes back, so the handler's own
//! conditional logic works unchanged.

use aws_lc_rs::aead::{Aad, NONCE_LEN, Nonce};
use http::header::{ETAG, IF_MATCH, IF_NONE_MATCH};
use http::request::Parts;
use http::{HeaderMap, HeaderName, HeaderValue, Uri};

use super::base64url;
use super::keys::ServerKey;
use crate::shared::message::original_uri;

/// Stands in for a tag we did not issue. Dropping it would make a write unconditional, and passing
/// it on would let anyone test a guess at the plaintext's digest.
const MATCHES_NOTHING: &str = "\"sensitive-http-unknown\"";

pub(super) struct Tags {
    key: ServerKey,
    /// Tags are bound to the plain target, so equal content at two targets does not show.
    target: Uri,
    /// The client's only cached tag, which a 304 refers to even if the handler does not repeat it.
    cached: Option<HeaderValue>,
}

impl Tags {
    /// Gives the handler its own tags back.
    pub(super) fn restore(key: &ServerKey, request: &mut Parts) -> Self {
        let mut tags =
            Self { key: key.clone(), target: original_uri(request).clone(), cached: None };
        tags.restore_list(&mut request.headers, IF_MATCH);
        tags.cached = tags.restore_list(&mut request.headers, IF_NONE_MATCH);
        tags
    }

    /// Hides the response's tag, and returns it as sent.
    pub(super) fn hide(&self, response: &mut HeaderMap, not_modified: bool) -> Option<HeaderValue> {
        let plain =
            response.remove(ETAG).or_else(|| self.cached.clone().filter(|_| not_modified))?;
        let mut data = plain.as_bytes().to_vec();
        self.key.etag_key().seal_in_place_append_tag(Self::nonce(), self.aad(), &mut data).ok()?;
        // Weak, because the encrypted bytes differ on every response.
        let hidden = HeaderValue::try_from(format!("W/\"{}\"", base64url::encode(data))).ok()?;
        response.insert(ETAG, hidden.clone());
        Some(hidden)
    }

    /// Returns the restored tag if the list has just one that we issued.
    fn restore_list(&self, request: &mut HeaderMap, name: HeaderName) -> Option<HeaderValue> {
        if request.get(&name)? == "*" {
            request.insert(name, HeaderValue::from_static("*"));
            return None;
        }
        let listed = request
            .get_all(&name)
            .iter()
            .flat_map(|line| line.as_bytes().split(|byte| *byte == b','));
        let restored: Vec<_> =
            listed.filter_map(|tag| self.restore_one(tag.trim_ascii())).collect();
        let list =
            HeaderValue::try_from(restored.join(&b", "[..])).ok().filter(|list| !list.is_empty());
        let list = list.unwrap_or(HeaderValue::from_static(MATCHES_NOTHING));
        request.insert(name, list.clone());
        (restored.len() == 1).then_some(list)
    }

    fn restore_one(&self, tag: &[u8]) -> Option<Vec<u8>> {
        let quoted = tag.strip_prefix(b"W/").unwrap_or(tag);
        let mut data = base64url::decode(quoted.strip_prefix(b"\"")?.strip_suffix(b"\"")?)?;
        Some(self.key.etag_key().open_in_place(Self::nonce(), self.aad(), &mut data).ok()?.to_vec())
    }

    fn nonce() -> Nonce {
        Nonce::assume_unique_for_key([0; NONCE_LEN])
    }

    fn aad(&self) -> Aad<String> {
        Aad::from(format!("{}?{}", self.target.path(), self.target.query().unwrap_or_default()))
    }
}
