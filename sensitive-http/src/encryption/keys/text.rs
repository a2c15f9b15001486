//! What a server key's text must be, and what to say when it is not.

use sensitive_internals::key_text::{self, Decoded, is_blank};
use zeroize::Zeroizing;

use crate::shared::config_error::ConfigError;

/// Decodes UTF-8 or UTF-16, and drops a byte-order mark and surrounding space.
pub(super) fn decode(saved: &[u8]) -> Result<Zeroizing<String>, ConfigError> {
    let Decoded { text, is_whole: true } = key_text::decode(saved) else {
        return Err(ConfigError::new(
            "the key is not UTF-8 or UTF-16 text; convert a DER file to PEM",
        ));
    };
    match text.trim_matches(is_blank) {
        "" => Err(ConfigError::new("the key text is empty")),
        trimmed => Ok(Zeroizing::new(trimmed.to_owned())),
    }
}

/// Base64 in either alphabet, padded or not, wrapped or not.
pub(super) fn base64(text: &str) -> Option<Zeroizing<Vec<u8>>> {
    let mut joined = Zeroizing::new(String::with_capacity(text.len()));
    joined.extend(text.chars().filter(|c| !is_blank(*c)));
    key_text::base64(joined.trim_end_matches('='))
}

/// The one key in `text`, which may be quoted and have `#` comments.
pub(super) fn secret(text: &str) -> Result<Zeroizing<Vec<u8>>, ConfigError> {
    let mut lines = key_text::entries(text, &[]);
    match (lines.next(), lines.next()) {
        (Some(line), None) => key_text::hex(line).or_else(|| base64(line)).ok_or_else(|| {
            ConfigError::new("a shared key must be 32 bytes in hex or base64; make one with `openssl rand -hex 32`")
        }),
        (None, _) => Err(ConfigError::new("the shared key text is empty but for comments")),
        (Some(_), Some(_)) => Err(ConfigError::new("the shared key text has several lines; it must hold one key")),
    }
}
