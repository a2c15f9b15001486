pub use crate::rules::{BadLines, PathRule, Protected, Rules, RulesBuilder};
