//! From the handler's response to the one on the wire.

use std::pin::pin;

use axum::body::Body;
use bytes::Bytes;
use http::header::{
    ACCEPT_ENCODING, ACCEPT_RANGES, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE,
    IF_MODIFIED_SINCE, IF_NONE_MATCH, TRAILER, TRANSFER_ENCODING,
};
use http::{HeaderName, HeaderValue, Method, StatusCode, request, response};
use http_body::Body as _;
use http_body_util::BodyExt;

use super::buffer::{self, Unread};
use super::deadline::within;
use super::envelope::Envelope;
use super::etag::Tags;
use super::jwe::{Algorithm, Encryption, Purpose, compact_len};
use super::protect::Protect;
use super::receipt::{Content, RECEIPT_HEADER};
use super::response_header::ResponseHeader;
use super::settings::Settings;
use super::{cache, range};
use crate::shared::message::{content_length, media_type, remove_all};
use crate::shared::problem::{Problem, ProblemKind};

/// Response headers that describe the plaintext's bytes.
static ABOUT_THE_PLAINTEXT: [HeaderName; 8] = [
    CONTENT_LENGTH,
    ACCEPT_RANGES,
    TRANSFER_ENCODING,
    TRAILER,
    HeaderName::from_static("content-digest"),
    HeaderName::from_static("repr-digest"),
    HeaderName::from_static("digest"),
    HeaderName::from_static("content-md5"),
];

/// What is kept from a request in order to answer it.
pub(super) struct Reply {
    envelope: Envelope,
    method: Method,
    /// Present if the response is to be encrypted.
    tags: Option<Tags>,
}

fn withheld(cause: &str) -> Problem {
    Problem::new(ProblemKind::ResponseWithheld, format!("the response was withheld: {cause}"))
}

fn cipher_failed() -> Problem {
    withheld("encryption failed")
}

impl Reply {
    /// Also takes out of `request` whatever asks for a response that cannot be encrypted or opened.
    pub(super) fn prepare(
        envelope: Envelope,
        protect: Protect,
        request: &mut request::Parts,
    ) -> Self {
        let tags = protect.response.then(|| {
            range::ask_for_all_bytes(&mut request.headers);
            // A date says nothing of the key that a cached copy is under.
            remove_all(&mut request.headers, &[IF_MODIFIED_SINCE]);
            if !envelope.key_is_shared() && request.method.is_safe() {
                request.headers.remove(IF_NONE_MATCH);
            }
            // Compressing before encrypting would show the content through the length.
            if request.headers.contains_key(ACCEPT_ENCODING) {
                request.headers.insert(ACCEPT_ENCODING, HeaderValue::from_static("identity"));
            }
            Tags::restore(&envelope.server_key, request)
        });
        Self { envelope, method: request.method.clone(), tags }
    }

    pub(super) async fn finish(
        &self,
        settings: &Settings,
        head: &mut response::Parts,
        body: &mut Body,
    ) -> Result<(), Problem> {
        let vouched = match &self.tags {
            Some(tags) => self.encrypt(settings, tags, head, body).await?,
            None => Some(self.vouch(settings, head, body).await?),
        };
        match vouched {
            Some(content) => {
                let receipt =
                    content.receipt(&self.envelope, head.status).ok_or_else(cipher_failed)?;
                head.headers.insert(RECEIPT_HEADER, receipt);
            }
            // One copied from an upstream service would be taken for ours.
            None => remove_all(&mut head.headers, &[RECEIPT_HEADER]),
        }
        Ok(())
    }

    /// A JWE names its request by itself. Where there is none, this returns what a receipt must
    /// say.
    async fn encrypt(
        &self,
        settings: &Settings,
        tags: &Tags,
        head: &mut response::Parts,
        body: &mut Body,
    ) -> Result<Option<Content>, Problem> {
        self.check_encryptable(head)?;
        let is_head = self.method == Method::HEAD;
        let plain_len = is_head
            .then(|| {
                content_length(&head.headers)
                    .or(body.size_hint().exact().filter(|length| *length > 0))
            })
            .flatten();
        remove_all(&mut head.headers, &ABOUT_THE_PLAINTEXT);
        let not_modified = head.status == StatusCode::NOT_MODIFIED;
        let etag = tags.hide(head);
        let reusable = etag.filter(|_| {
            self.envelope.key_is_shared() && (not_modified || head.status == StatusCode::OK)
        });
        cache::restrict(&mut head.headers, reusable.is_some());

        if has_no_content(head.status) {
            head.headers.remove(CONTENT_TYPE);
            let content = reusable
                .as_ref()
                .and_then(|tag| tag.to_str().ok())
                .map_or_else(|| Content::plain(&[]), |tag| Content::Unchanged(tag.to_owned()));
            *body = no_body();
            return Ok(Some(content));
        }
        let content_type =
            head.headers.insert(CONTENT_TYPE, HeaderValue::from_static("application/jose"));
        let header = ResponseHeader {
            alg: Algorithm::Direct,
            enc: Encryption::A256Gcm,
            typ: Purpose::Response,
            jti: self.envelope.id.as_str(),
            status: head.status.as_u16(),
            cty: content_type,
            etag: reusable,
        };
        let header = serde_json::to_vec(&header).map_err(|_| cipher_failed())?;
        if is_head {
            if let Some(length) =
                plain_len.and_then(|length| compact_len(&header, length.try_into().ok()?))
            {
                head.headers.insert(CONTENT_LENGTH, length.into());
            }
            *body = no_body();
            return Ok(Some(Content::plain(&[])));
        }
        let data = read(settings, body).await?;
        let sealed =
            self.envelope.content_key()?.seal(&header, data.into()).ok_or_else(cipher_failed)?;
        head.headers.insert(CONTENT_LENGTH, sealed.len().into());
        *body = sealed.into();
        Ok(None)
    }

    fn check_encryptable(&self, head: &response::Parts) -> Result<(), Problem> {
        let tunnel = self.method == Method::CONNECT && head.status.is_success();
        if tunnel || head.status.is_informational() {
            Err(withheld("an upgraded connection cannot be encrypted"))
        } else if media_type(&head.headers)
            .is_some_and(|name| name.eq_ignore_ascii_case("text/event-stream"))
        {
            Err(withheld("an event stream cannot be encrypted"))
        } else if range::is_some_bytes(head) {
            Err(withheld("a range of bytes cannot be encrypted"))
        } else if head.headers.get_all(CONTENT_ENCODING).iter().any(|coding| coding != "identity") {
            Err(withheld("it has a Content-Encoding; compress outside the encryption layer"))
        } else {
            Ok(())
        }
    }

    /// Leaves the body in the clear, and digests it if that does not hold up a stream.
    async fn vouch(
        &self,
        settings: &Settings,
        head: &mut response::Parts,
        body: &mut Body,
    ) -> Result<Content, Problem> {
        cache::restrict(&mut head.headers, false);
        if self.method == Method::HEAD || has_no_content(head.status) {
            return Ok(Content::plain(&[]));
        }
        let whole =
            body.size_hint().exact().is_some_and(|length| length <= settings.body_limit as u64);
        // Clients undo a content coding before they see the bytes, so a digest of coded bytes would
        // never match.
        if !whole || head.headers.contains_key(CONTENT_ENCODING) {
            return Ok(Content::STREAMED);
        }
        let data = read(settings, body).await?;
        *body = data.clone().into();
        Ok(Content::plain(&data))
    }
}

fn has_no_content(status: StatusCode) -> bool {
    matches!(status, StatusCode::NO_CONTENT | StatusCode::RESET_CONTENT | StatusCode::NOT_MODIFIED)
}

/// An empty body of unstated length, from which axum cannot infer a false `Content-Length: 0`.
fn no_body() -> Body {
    Body::new(Body::empty().map_frame(|frame| frame))
}

async fn read(settings: &Settings, body: &mut Body) -> Result<Bytes, Problem> {
    match within(settings.response_timeout, pin!(buffer::read(body, settings.body_limit))).await {
        Some(Ok(data)) => Ok(data),
        Some(Err(Unread::TooLarge)) => Err(withheld("its body is over the limit")),
        Some(Err(Unread::Broken)) => Err(withheld("its body broke off")),
        None => Err(withheld("its body did not end in time")),
    }
}
