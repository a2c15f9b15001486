//! What `sensitive-core` and its sibling crates share. None of it is stable API.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

pub mod guesses;
#[cfg(feature = "key-text")]
pub mod key_text;
pub mod suggest;
pub mod words;
