pub use crate::logs::stream::Layout;
pub use crate::rules::Counts;
