//! What `sensitive-core`, its derive and `sensitive-http` share. None of it is stable API.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(feature = "key-text")]
pub mod key_text;
pub mod suggest;
pub mod words;
