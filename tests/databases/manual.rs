//! Runs the Rust examples of the manual's page on databases as doc tests.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../../docs/databases.md")]
mod databases {}
