//! The closing count.

use std::fmt;

use sensitive_core::Counts;

use crate::failure::counted;

/// What has been done to all of the inputs so far.
#[derive(Default)]
pub struct Tally(pub Counts);

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(counts) = self;
        write!(f, "{}, {}", counted(counts.lines(), "line"), counted(counts.changes(), "change"))?;
        match counts.bad_lines() - counts.text_lines() {
            0 => Ok(()),
            bad => write!(f, ", {}", counted(bad, "bad line")),
        }
    }
}
