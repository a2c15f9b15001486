//! Request and response bodies in `tracing`, masked.

mod entry;
mod layer;
mod service;
mod tee;
mod typed_bodies;

pub use layer::{LogBuilder, LogLayer};
pub use service::Log;
pub(crate) use typed_bodies::{TypedBodies, TypedResponse};
