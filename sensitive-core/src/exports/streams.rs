pub use crate::logs::stream::Layout;
pub use crate::rules::Counts;

/// What the `sensitive` command needs beyond the public API. It pins this crate's exact version.
#[doc(hidden)]
pub mod __command {
    pub use crate::logs::stream::{Carry, Chunk, Place, Reading, Splitter, Stop, listen};
    pub use crate::rules::counts::{Source, extends_common, sources};
}
