//! Rules as they were written, before they are checked and compiled.

use std::sync::Arc;

use super::group::Conditions;
use super::path_rule::PathRule;

/// What is done with a line of a log that is not JSON, or not UTF-8.
///
/// ```
/// use sensitive_core::{BadLines, Mask, Rules};
///
/// let rules = Rules::builder().path("$..pin", Mask::redact()).bad_lines(BadLines::Text).build()?;
/// let mut out = Vec::new();
/// rules.protect_json_lines(&b"Starting with pin=1234\n"[..], &mut out)?;
/// assert_eq!(out, b"Starting with pin=****\n");
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BadLines {
    /// It is an error, and nothing more is read.
    #[default]
    Stop,
    /// It is left out.
    Drop,
    /// It is scanned as free text, with the last name of each path counted among the names.
    Text,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) rules: Vec<Written>,
    pub(crate) otherwise: Option<PathRule>,
    /// `None` if nothing was said, and empty if scanning was turned off.
    pub(crate) scan: Option<Vec<PathRule>>,
    pub(crate) pairs: bool,
    pub(crate) lists: bool,
    pub(crate) ignore_case: bool,
    pub(crate) embedded: bool,
    pub(crate) bad_lines: BadLines,
    /// Whether the first generation is the common rules.
    pub(crate) extends_common: bool,
    /// How many times these rules have been extended.
    pub(crate) generation: u32,
}

#[derive(Clone, Debug)]
pub(crate) enum Syntax {
    Path,
    Name,
    /// A name in a group.
    Grouped(Arc<Conditions>),
}

#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(crate) syntax: Syntax,
    pub(crate) text: String,
    pub(crate) rule: PathRule,
    /// A rule replaces one of an earlier generation for the same path or name.
    pub(crate) generation: u32,
}
