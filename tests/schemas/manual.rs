//! Runs the Rust examples of the manual's page on schemas as doc tests.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/schemas.md")]
mod schemas {}
