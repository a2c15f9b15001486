//! Reading a whole body, up to a limit.

use axum::body::Body;
use bytes::Bytes;
use http_body::Body as _;
use http_body_util::{BodyExt, LengthLimitError};

pub(super) enum Unread {
    TooLarge,
    Broken,
}

impl From<axum::Error> for Unread {
    fn from(error: axum::Error) -> Self {
        // An outer layer's limit shows up as a body error.
        if error.into_inner().is::<LengthLimitError>() { Self::TooLarge } else { Self::Broken }
    }
}

/// The body's data. Trailers are dropped: nothing protects them.
pub(super) async fn read(body: &mut Body, limit: usize) -> Result<Bytes, Unread> {
    if body.size_hint().lower() > limit as u64 {
        return Err(Unread::TooLarge);
    }
    // Memory follows the bytes that arrive, not the length that was announced.
    let mut all = Vec::new();
    while let Some(frame) = body.frame().await {
        let Ok(data) = frame?.into_data() else { continue };
        if data.len() > limit - all.len() {
            return Err(Unread::TooLarge);
        }
        all.extend_from_slice(&data);
    }
    Ok(all.into())
}
