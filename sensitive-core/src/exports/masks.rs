pub use crate::mask::{Detector, Mask};
