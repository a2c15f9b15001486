//! A store that several instances share.

mod claim;
mod cluster;
mod link;
mod store;
mod waits;

pub use store::RedisStore;
