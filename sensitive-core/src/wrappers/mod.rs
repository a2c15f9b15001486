//! A whole value in a chosen view.

mod masked_copy;
mod views;

pub use self::masked_copy::masked_copy;
pub use self::views::{Plain, Stored};
