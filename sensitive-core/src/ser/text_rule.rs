//! What a `#[sensitive(...)]` rule does to text.

use crate::context::{Context, scope};
use crate::error::Error;
use crate::mask::{Buffer, Mask, REDACTED, round_text};
#[cfg(feature = "encrypt")]
use crate::{context::View, crypto::hash::Pseudonym};

#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum TextRule {
    Mask(Mask),
    Round(u8),
    #[cfg(feature = "encrypt")]
    Hash,
    With(fn(&str, &Context) -> String),
    Omit,
}

impl TextRule {
    /// The text that stands for a whole value, if the rule does not go leaf by leaf.
    #[inline]
    pub(crate) fn fixed_text(&self) -> Option<&str> {
        match self {
            Self::Mask(mask) => mask.fixed_text(),
            _ => None,
        }
    }

    /// Writes the masked form of one leaf's text to an empty buffer.
    #[inline]
    pub(crate) fn write(&self, text: &str, out: &mut Buffer) -> Result<(), Error> {
        match self {
            Self::Mask(mask) => mask.write(text, out)?,
            _ if text.is_empty() => {}
            Self::Round(decimals) => {
                round_text(text, *decimals, out).unwrap_or_else(|| out.push_str(REDACTED))
            }
            #[cfg(feature = "encrypt")]
            Self::Hash => match scope::with_keys(|keyring, _| Ok(Pseudonym::new(keyring, text))) {
                Ok(pseudonym) => out.push_str(pseudonym.as_str()),
                // A log line must not fail for want of a key.
                Err(_) if scope::view() == View::Masked => out.push_str(REDACTED),
                Err(error) => return Err(error),
            },
            Self::With(function) => out.push_str(&function(text, &scope::current())),
            Self::Omit => out.push_str(REDACTED),
        }
        Ok(())
    }

    /// Whether `text` looks like this rule's own output.
    pub(crate) fn recognizes(&self, text: &str) -> Result<bool, Error> {
        match self {
            Self::Mask(mask) => mask.recognizes(text),
            #[cfg(feature = "encrypt")]
            Self::Hash if Pseudonym::recognizes(text) => Ok(true),
            _ => Ok(text == REDACTED),
        }
    }
}
