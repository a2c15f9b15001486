//! Points each refusal of the table of words at the token that caused it.

use quote::ToTokens;
use sensitive_internals::words::Refusal;

use super::{needs_feature, refuse};
use crate::attr::Number;
use crate::attr::mask::{Key, Mask};

pub fn check(mask: &Mask) -> syn::Result<()> {
    if let Err(refusal) = mask.given().check() {
        let values = &mask.values;
        let literal = |number: &Option<Number<usize>>| {
            number.as_ref().map(|number| &number.literal).to_token_stream()
        };
        let culprit = match refusal {
            Refusal::Clash { word, .. } | Refusal::NeedsPattern(word) => {
                mask.key(word).to_token_stream()
            }
            Refusal::NeedsText(_) => mask.key(Key::Replace).to_token_stream(),
            Refusal::Width => literal(&values.width),
            Refusal::ShowsTooMuch { word: Key::KeepFront, .. } => literal(&values.keep_front),
            Refusal::ShowsTooMuch { .. } => literal(&values.keep_back),
        };
        return refuse(culprit, refusal);
    }
    if let Some(hash) = mask.key(Key::Hash) {
        needs_feature(hash, "encrypt", cfg!(feature = "encrypt"))?;
    }
    if let Some(pattern) = mask.key(Key::Pattern) {
        needs_feature(pattern, "pattern", cfg!(feature = "pattern"))?;
        #[cfg(feature = "pattern")]
        super::pattern::check(mask)?;
    }
    Ok(())
}
