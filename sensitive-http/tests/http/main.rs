//! The crate's behaviour through its public API, in one binary because linking is slow.

mod client;
mod support;

mod caching;
mod conditional_writes;
mod freshness;
mod http_semantics;
mod key_files;
mod log_rules;
mod logging;
mod long_targets;
mod pagination;
mod policy;
mod round_trips;
mod storage_views;
mod tampering;
mod typed_bodies;
