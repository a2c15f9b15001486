//! Runs the Rust examples of the manual's pages on databases as doc tests.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/columns.md")]
mod guide_columns {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/search.md")]
mod guide_search {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/caches.md")]
mod guide_caches {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/reference/databases.md")]
mod reference_databases {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/reference/bson.md")]
mod reference_bson {}
