//! `reject_masked`: fails on a string that looks like the rule's own output.

use serde::de;

use super::masking::Masking;
use super::relay;
use super::watch::Watch;
use crate::context::{View, scope};
use crate::error::{Error, ErrorKind};

impl Watch for Masking<'_> {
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
        Err(relay::reading(error.at(*self.field)))
    }
}
