//! Runs the Rust examples of the manual's pages on live tables as doc tests.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/migrate.md")]
mod guide_migrate {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/rotate.md")]
mod guide_rotate {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/reference/tables.md")]
mod reference_tables {}
