//! Rules as they were written, before they are checked and compiled.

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
pub(super) struct Settings {
    pub(super) rules: Vec<Written>,
    pub(super) otherwise: Option<PathRule>,
    /// `None` if nothing was said, and empty if scanning was turned off.
    pub(super) scan: Option<Vec<PathRule>>,
    pub(super) pairs: bool,
    pub(super) ignore_case: bool,
    pub(super) embedded: bool,
    pub(super) bad_lines: BadLines,
    /// How many times these rules have been extended.
    pub(super) generation: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Syntax {
    Path,
    Name,
}

#[derive(Clone, Debug)]
pub(super) struct Written {
    pub(super) syntax: Syntax,
    pub(super) text: String,
    pub(super) rule: PathRule,
    /// A rule replaces one of an earlier generation for the same path or name.
    pub(super) generation: u32,
}
