//! A response body that keeps its request's keys, since a server polls it after the handler is done.

use std::mem;
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::BoxError;
use axum::body::Body;
use bytes::Bytes;
use http_body::{Frame, SizeHint};
use sensitive_core::KeyScope;

pub(super) struct ScopedBody {
    pub body: Body,
    pub scope: KeyScope,
}

impl http_body::Body for ScopedBody {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let Self { body, scope } = self.get_mut();
        scope.run_sync(|| Pin::new(body).poll_frame(cx)).map_err(axum::Error::into_inner)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}

impl Drop for ScopedBody {
    fn drop(&mut self) {
        self.scope.run_sync(|| drop(mem::take(&mut self.body)));
    }
}
