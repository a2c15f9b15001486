//! Runs the Rust examples of the manual's pages on tenants as doc tests.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/tenants.md")]
mod guide_tenants {}
