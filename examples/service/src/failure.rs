//! What a handler's error becomes.

use std::error::Error;

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

pub enum Failure {
    NotFound,
    Taken,
    Internal(Box<dyn Error + Send + Sync>),
}

impl<E: Error + Send + Sync + 'static> From<E> for Failure {
    fn from(error: E) -> Self {
        let error: Box<dyn Error + Send + Sync> = error.into();
        match error.downcast_ref() {
            Some(sqlx::Error::RowNotFound) => Self::NotFound,
            Some(sqlx::Error::Database(error)) if error.is_unique_violation() => Self::Taken,
            _ => Self::Internal(error),
        }
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let status = match self {
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::Taken => StatusCode::CONFLICT,
            Self::Internal(error) => {
                // A column's error names the field and the cause, and never the value.
                tracing::error!(%error, "failed");
                StatusCode::INTERNAL_SERVER_ERROR
            }
        };
        status.into_response()
    }
}
