//! Extractors and a response that read and write under the request's `Context`.

mod cause;
mod context;
mod json;
mod parameters;
mod scoped_body;

pub use context::{ContextLayer, WithContext};
pub use json::SensitiveJson;
pub use parameters::{SensitivePath, SensitiveQuery};
