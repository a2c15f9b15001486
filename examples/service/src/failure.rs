//! What a handler's error becomes.

use std::error::Error;

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

pub struct Failure(Box<dyn Error + Send + Sync>);

impl<E: Error + Send + Sync + 'static> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.into())
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        if let Some(sqlx::Error::RowNotFound) = self.0.downcast_ref() {
            return StatusCode::NOT_FOUND.into_response();
        }
        // A column's error names the field and the cause, and never the value.
        tracing::error!(error = %self.0, "failed");
        StatusCode::INTERNAL_SERVER_ERROR.into_response()
    }
}
