pub use crate::logs::Rewriter;
