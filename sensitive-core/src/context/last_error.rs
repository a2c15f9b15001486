//! Carries our errors through a format's error type, and keeps others' messages out of ours.
//!
//! A message from a format, or from a field's own impl, can quote the value, so around a
//! protected field it is replaced. An error of ours from a nested field is safe and more exact.
//! It comes back as text, so the last one raised is kept for recognition.

use std::cell::RefCell;
use std::fmt::Display;

use serde::{de, ser};

use crate::error::Error;

thread_local! {
    static LAST_RAISED: RefCell<Option<Error>> = const { RefCell::new(None) };
}

#[cold]
fn remember(error: Error) -> String {
    let message = error.to_string();
    // While the thread exits, a nested error only loses its detail.
    let _ = LAST_RAISED.try_with(|last| last.replace(Some(error)));
    message
}

#[cold]
pub(crate) fn raise_writing<E: ser::Error>(error: Error) -> E {
    E::custom(remember(error))
}

#[cold]
pub(crate) fn raise_reading<E: de::Error>(error: Error) -> E {
    E::custom(remember(error))
}

/// The error of ours that `message` came from, if it came from one.
#[cold]
pub(crate) fn recall(message: &str) -> Option<Error> {
    let last = LAST_RAISED.try_with(|last| last.borrow().clone()).ok()??;
    message.contains(&last.to_string()).then_some(last)
}

/// The name in serde's message for a missing field, which is from the type and not from the data.
pub(crate) fn missing_field(message: &str) -> Option<&str> {
    Some(message.strip_prefix("missing field `")?.split_once('`')?.0)
}

impl Error {
    /// The error of this crate behind a format's error, if there is one.
    ///
    /// Serde passes errors on as text. This recognizes the last one raised on this thread, so call
    /// it straight after the failed call, with no `.await` between. It finds nothing behind a
    /// format that drops messages, such as postcard.
    ///
    /// ```
    /// use sensitive_core::{Deserialize, Error, ErrorKind, Sensitive};
    ///
    /// #[derive(Deserialize, Sensitive, Debug)]
    /// struct Pin(#[encrypt] u32);
    ///
    /// let failure = serde_json::from_str::<Pin>("1234").unwrap_err();
    /// assert_eq!(Error::behind(&failure).map(|error| error.kind()), Some(ErrorKind::NotAToken));
    /// ```
    pub fn behind(error: &(impl Display + ?Sized)) -> Option<Self> {
        recall(&error.to_string())
    }
}

/// Replaces an error from reading a protected field with one that quotes nothing.
#[cold]
pub(crate) fn scrub<E: de::Error>(error: E, otherwise: impl FnOnce() -> Error) -> E {
    let message = error.to_string();
    // Streaming readers of JSON need to see that the input ended, and this message is fixed text.
    if message.starts_with("EOF while parsing ") {
        return error;
    }
    raise_reading(recall(&message).unwrap_or_else(otherwise))
}
