//! Seeded property tests: nothing leaks, nothing is lost and nothing else changes.

#[path = "../common/mod.rs"]
mod common;

mod leaks;
mod log_lines;
mod masking;
mod round_trips;
mod transparency;
