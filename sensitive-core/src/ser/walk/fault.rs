//! The error type of a walk.

use std::fmt::{self, Display};

use serde::ser;

use super::Policy;

/// Tells the format's errors, which pass unchanged, from those of the value's own impl.
#[derive(Debug)]
pub(super) enum Fault<E> {
    Output(E),
    Value(Box<str>),
}

impl<E: ser::Error> Fault<E> {
    #[inline]
    pub(super) fn into_error(self, policy: impl Policy) -> E {
        match self {
            Self::Output(error) => error,
            Self::Value(message) => policy.failed(&message),
        }
    }
}

impl<E> From<E> for Fault<E> {
    #[inline]
    fn from(error: E) -> Self {
        Self::Output(error)
    }
}

impl<E: Display> Display for Fault<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Output(error) => error.fmt(f),
            Self::Value(message) => f.write_str(message),
        }
    }
}

impl<E: ser::Error> std::error::Error for Fault<E> {}

impl<E: ser::Error> ser::Error for Fault<E> {
    fn custom<T: Display>(message: T) -> Self {
        Self::Value(message.to_string().into())
    }
}
