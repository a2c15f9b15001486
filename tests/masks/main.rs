//! What each mask writes, and how masked fields are read.

#[path = "../common/mod.rs"]
mod common;

mod known_answers;
mod patterns;
mod reading;
mod text;
mod types;
