//! Tokens, keys and what comes back.

#[path = "../common/mod.rs"]
mod common;

mod errors;
mod floats;
mod formats;
mod key_text;
mod known_answers;
mod lossless;
mod plaintext;
mod rotation;
