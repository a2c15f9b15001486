//! A body that shows its data to a log entry as it passes. Nothing is held back, read ahead or
//! changed.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use axum::BoxError;
use axum::body::Body;
use bytes::Bytes;
use http_body::{Frame, SizeHint};

use super::entry::Entry;

pub(super) struct Tee {
    pub body: Body,
    pub entry: Arc<Entry>,
}

impl http_body::Body for Tee {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let next = ready!(Pin::new(&mut self.body).poll_frame(cx));
        match &next {
            Some(Ok(frame)) => match frame.data_ref() {
                Some(data) => self.entry.saw(data, self.body.is_end_stream()),
                None => self.entry.saw(&[], true),
            },
            Some(Err(_)) => {}
            None => self.entry.saw(&[], true),
        }
        // Unwrapped, because axum recognizes a length limit's error by how deeply it is nested.
        Poll::Ready(next.map(|frame| frame.map_err(axum::Error::into_inner)))
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
