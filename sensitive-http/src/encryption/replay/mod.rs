//! Remembering request ids, so that each is served once.

mod memory;
#[cfg(feature = "redis")]
mod redis;
mod store;

pub use memory::MemoryStore;
#[cfg(feature = "redis")]
pub use redis::RedisStore;
pub(crate) use store::{AnyStore, STORE_TIMEOUT};
pub use store::{ReplayStore, Seen};
