//! Streams of any length, of which only a bounded part is held.

mod documents;
mod layout;
mod window;

pub(crate) use self::documents::rewrite_documents;
pub use self::layout::Layout;
