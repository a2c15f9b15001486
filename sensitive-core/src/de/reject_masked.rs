//! `reject_masked`: fails on a string that looks like the rule's own output.

use serde::de;

use super::intercept::Interceptor;
use crate::context::last_error;
use crate::context::{View, scope};
use crate::error::{Error, ErrorKind};
use crate::ser::masking::Masking;

impl Interceptor for Masking<'_> {
    fn text<E: de::Error>(self, text: &str) -> Result<(), E> {
        // Inside a token the view is revealed, and what was encrypted must come back.
        if scope::view() == View::Revealed {
            return Ok(());
        }
        let error = match self.rule.recognizes(text) {
            Ok(false) => return Ok(()),
            Ok(true) => {
                Error::new(ErrorKind::LooksMasked, "the value looks masked; send the real value")
            }
            Err(error) => error,
        };
        Err(last_error::raise_reading(error.at(*self.field)))
    }
}
