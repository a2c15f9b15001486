//! Blind index format 1: `bi1_` + base64url(HMAC of the label, the binding and the text).

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use hmac::Mac;

use super::schedule::Schedule;
use super::token::Place;
use crate::error::Error;

pub(crate) const MAX_BYTES: usize = 32;

pub(crate) type Digest = [u8; MAX_BYTES];

pub(crate) fn digest(key: &Schedule, place: Place<'_>, text: &str) -> Result<Digest, Error> {
    let (label_length, binding_length) = place.lengths()?;
    let mac = (key.index.clone())
        .chain_update(label_length.to_be_bytes())
        .chain_update(place.label)
        .chain_update(binding_length.to_be_bytes())
        .chain_update(place.binding)
        .chain_update(text);
    Ok(mac.finalize().into_bytes().into())
}

/// `bytes` is at most [`MAX_BYTES`].
pub(crate) fn encode(digest: &Digest, bytes: usize) -> String {
    let mut index = String::from("bi1_");
    URL_SAFE_NO_PAD.encode_string(&digest[..bytes], &mut index);
    index
}
