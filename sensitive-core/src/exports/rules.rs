pub use crate::logs::protected::Protected;
pub use crate::rules::{BadLines, PathRule, Rules, RulesBuilder};
