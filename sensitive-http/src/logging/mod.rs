//! Request and response bodies in `tracing`, masked.

mod entry;
mod form;
mod layer;
mod service;
mod settings;
mod tee;

pub use layer::{LogBuilder, LogLayer};
pub use service::Log;
