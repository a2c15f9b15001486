//! The words of a rule, which options each takes, and their limits.
//!
//! Attributes, rules files and the options of `Mask` all ask [`Given::check`], so they cannot
//! disagree.

mod detectors;
mod presets;
mod refusal;
mod rule;
mod word;

pub use self::detectors::{DETECTORS, Detector, DetectorSet};
pub use self::presets::{Ends, Limit, Preset};
pub use self::refusal::Refusal;
pub use self::rule::{Given, Rule};
pub use self::word::{Place, Word};
