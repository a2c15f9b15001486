pub use crate::context::{Applied, Audience, Context, masked, revealed, stored};
#[cfg(feature = "encrypt")]
pub use crate::context::{KeyScope, Scoped};
