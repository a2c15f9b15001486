//! What a built layer holds.

use sensitive_core::Rules;
use tracing::level_filters::LevelFilter;

use crate::shared::routes::{Routes, Setting};

#[derive(Debug)]
pub(super) struct Settings {
    pub levels: Routes<LevelFilter>,
    pub untyped: Routes<Untyped>,
    pub rules: Option<Rules>,
    pub body_limit: usize,
}

/// The level that fewer subscribers will record.
impl Setting for LevelFilter {
    fn strictest(self, other: Self) -> Self {
        if self == Self::OFF || other == Self::OFF { Self::OFF } else { self.max(other) }
    }
}

/// What is logged of a body that no type claims.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Untyped {
    ThroughRules,
    TypeAndLength,
}

impl Setting for Untyped {
    fn strictest(self, other: Self) -> Self {
        self.max(other)
    }
}
