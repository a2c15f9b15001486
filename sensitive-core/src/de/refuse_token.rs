//! Fails on a token where a clear value is expected, so that it is never encrypted twice.

use serde::de;

use super::intercept::Interceptor;
use crate::context::last_error;
use crate::crypto::cell;
use crate::error::{Error, ErrorKind, FieldName};

/// Looks only where the field's own token would be. Deeper ones belong to nested fields.
#[derive(Clone, Copy)]
pub(crate) struct RefuseToken<'a>(pub(crate) Option<&'a FieldName<'a>>);

pub(crate) fn token_in_clear_view() -> Error {
    Error::new(
        ErrorKind::WrongView,
        "found a token where the value itself is expected; read stored data through `Stored`",
    )
}

impl Interceptor for RefuseToken<'_> {
    fn text<E: de::Error>(self, text: &str) -> Result<(), E> {
        match self.0 {
            Some(field) if cell::has_sealed_shape(text) => {
                Err(last_error::raise_reading(token_in_clear_view().at(*field)))
            }
            _ => Ok(()),
        }
    }

    fn inside(self) -> Self {
        Self(None)
    }
}
