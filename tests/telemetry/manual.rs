//! Runs the Rust examples of the manual's pages on `tracing` as doc tests.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/tracing.md")]
mod guide_tracing {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/reference/tracing.md")]
mod reference_tracing {}
