//! A store that several instances share.

mod claim;
mod cluster;
mod link;
mod store;

pub use store::RedisStore;
