//! Entity tags that can be compared but not read.
//!
//! A handler's tag is often a digest of the plaintext. It goes out under deterministic encryption
//! (AES-GCM-SIV with a fixed nonce) and is restored when it comes back, so the handler's own
//! conditional logic works unchanged.
//!
//! A tag is tied to its resource, so equal content at two targets does not show, even to someone
//! who moves a tag from one request to another. It has one of two forms:
//!
//! | Form | Associated data | Plaintext |
//! |---|---|---|
//! | short, for a path alone | the path and `?` | the handler's tag |
//! | long | `LONG_FORM` | the target, the resource that the response names, and the handler's tag |

use aws_lc_rs::aead::{Aad, NONCE_LEN, Nonce};
use http::header::{CONTENT_LOCATION, ETAG, IF_MATCH, IF_NONE_MATCH, IF_RANGE, LOCATION};
use http::{HeaderMap, HeaderName, HeaderValue, StatusCode, Uri, request, response};

use super::base64url;
use super::keys::ServerKey;
use super::resource::Resource;
use crate::shared::message::original_uri;

/// Stands in for a tag we did not issue. Dropping it would make a write unconditional, and passing
/// it on would let anyone test a guess at the plaintext's digest.
const MATCHES_NOTHING: &str = "\"sensitive-http-unknown\"";

/// It has no `?`, so it is no target's.
const LONG_FORM: &str = "resources";

pub(super) struct Tags {
    key: ServerKey,
    target: Uri,
    is_write: bool,
    /// The client's only cached tag, which a 304 refers to even if the handler does not repeat it.
    cached: Option<HeaderValue>,
}

impl Tags {
    /// Gives the handler its own tags back.
    pub(super) fn restore(key: &ServerKey, request: &mut request::Parts) -> Self {
        let (target, is_write) = (original_uri(request).clone(), !request.method.is_safe());
        let mut tags = Self { key: key.clone(), target, is_write, cached: None };
        tags.restore_list(&mut request.headers, IF_MATCH);
        tags.restore_list(&mut request.headers, IF_RANGE);
        tags.cached = tags.restore_list(&mut request.headers, IF_NONE_MATCH);
        tags
    }

    /// Hides the response's tag, and returns it as sent.
    pub(super) fn hide(&self, response: &mut response::Parts) -> Option<HeaderValue> {
        let not_modified = response.status == StatusCode::NOT_MODIFIED;
        let plain = (response.headers.remove(ETAG))
            .or_else(|| self.cached.clone().filter(|_| not_modified))?;
        let named = self.named_by(response);
        let mut data = Vec::new();
        let aad = if named.is_none() && self.query().is_empty() {
            self.short_form("")
        } else {
            let target = Resource::of(&self.target);
            target.write(&mut data);
            named.unwrap_or(target).write(&mut data);
            LONG_FORM.to_owned()
        };
        data.extend(plain.as_bytes());
        self.key.etag_key().seal_in_place_append_tag(nonce(), Aad::from(aad), &mut data).ok()?;
        // Weak, because the encrypted bytes differ on every response.
        let hidden = HeaderValue::try_from(format!("W/\"{}\"", base64url::encode(data))).ok()?;
        response.headers.insert(ETAG, hidden.clone());
        Some(hidden)
    }

    /// The resource that a write made or describes, whose tag it sends (RFC 9110, sections 15.3.2
    /// and 8.7).
    fn named_by(&self, response: &response::Parts) -> Option<Resource> {
        let created =
            response.headers.get(LOCATION).filter(|_| response.status == StatusCode::CREATED);
        let reference =
            created.or(response.headers.get(CONTENT_LOCATION)).filter(|_| self.is_write)?;
        Resource::located(reference, &self.target)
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
            listed.filter_map(|tag| self.restore_one(tag.trim_ascii(), &name)).collect();
        let list =
            HeaderValue::try_from(restored.join(&b", "[..])).ok().filter(|list| !list.is_empty());
        let list = list.unwrap_or(HeaderValue::from_static(MATCHES_NOTHING));
        request.insert(name, list.clone());
        (restored.len() == 1).then_some(list)
    }

    /// A read takes only a tag for its very target. A write takes any for its path, since a query
    /// such as `?fields=name` does not make another resource.
    fn restore_one(&self, tag: &[u8], header: &HeaderName) -> Option<Vec<u8>> {
        let quoted = tag.strip_prefix(b"W/").unwrap_or(tag);
        let sealed = base64url::decode(quoted.strip_prefix(b"\"")?.strip_suffix(b"\"")?)?;
        let open = |aad: &str| {
            let mut data = sealed.clone();
            Some(
                self.key
                    .etag_key()
                    .open_in_place(nonce(), Aad::from(aad), &mut data)
                    .ok()?
                    .to_vec(),
            )
        };
        if (self.is_write || self.query().is_empty())
            && let Some(plain) = open(&self.short_form(""))
        {
            return Some(plain);
        }
        // The first release gave a target with a query the short form too. Such a tag must not earn
        // a 304, whose receipt would name another tag than the stored copy does.
        if (self.is_write || header == IF_MATCH)
            && let Some(plain) = open(&self.short_form(self.query()))
        {
            return Some(plain);
        }
        let data = open(LONG_FORM)?;
        let (target, rest) = Resource::read(&data)?;
        let (named, plain) = Resource::read(rest)?;
        let here = Resource::of(&self.target);
        let fits = |theirs: Resource| theirs == here || self.is_write && theirs.path == here.path;
        (fits(target) || fits(named)).then(|| plain.to_vec())
    }

    fn query(&self) -> &str {
        self.target.query().unwrap_or_default()
    }

    fn short_form(&self, query: &str) -> String {
        format!("{}?{query}", self.target.path())
    }
}

fn nonce() -> Nonce {
    Nonce::assume_unique_for_key([0; NONCE_LEN])
}
