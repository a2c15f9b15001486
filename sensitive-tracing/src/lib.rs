//! Masks secrets and personal data in everything that a `tracing-subscriber` formatter writes:
//! event fields, span fields and messages, from your code, from other crates and from `log`.
//!
//! Add [`mask_with`](MaskWith::mask_with) as the last step of your set-up:
//!
//! ```
//! use sensitive_core::Rules;
//! use sensitive_tracing::MaskWith;
//!
//! tracing_subscriber::fmt().json().mask_with(Rules::common()).init();
//!
//! // "fields":{"message":"welcome, a****@example.com","password":"****"}
//! tracing::info!(password = "hunter2", "welcome, ana@example.com");
//! ```
//!
//! For a layer that is no formatter, such as an exporter, use [`MaskedLayer`].
//!
//! In the repository, `docs/guide/tracing.md` is the manual.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod any_layer;
mod fields;
mod layer;
mod masking;
mod output;
mod setup;
mod subscriber;

pub use any_layer::MaskedLayer;
pub use setup::{MaskWith, Masked};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
