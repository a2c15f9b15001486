//! What the schema derives call. Schemas are handled as JSON, so core needs neither library.

mod defaults;
mod rewrite;
pub mod schemars;
pub mod utoipa;

pub use serde_json::Value;

pub use self::defaults::{DefaultValue, NotSerialized, Serialized, masked_default};
pub use self::rewrite::{Output, Rewrite};

/// The named schemas that a `$ref` can point to.
type Definitions = serde_json::Map<String, Value>;

/// A skip predicate that tells a schema derive that a field can be absent.
pub fn may_be_absent<T: ?Sized>(_: &T) -> bool {
    true
}

/// Runs `validator`'s checks, which serialize what they reject.
pub fn in_masked_view<R>(checks: impl FnOnce() -> R) -> R {
    crate::Context::masked().run(checks)
}
