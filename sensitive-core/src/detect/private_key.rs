//! Finds private keys in PEM form.

use std::ops::Range;

use super::surroundings::leading;

const DASHES: &str = "-----";

/// The key whose first line has its `--B` at `within`. One that is cut short runs to the end of
/// the text.
pub(super) fn find(text: &str, within: usize) -> Option<Range<usize>> {
    let (before, line) = text.split_at(within + "--".len());
    let start = before.strip_suffix(DASHES)?.len();
    let after = line.strip_prefix("BEGIN ")?;
    let label = label(after);
    if !label.contains("PRIVATE KEY") {
        return None;
    }
    let rest = after.split_once("-----END ").map_or("", |(_, last_line)| {
        let rest = &last_line[self::label(last_line).len()..];
        rest.strip_prefix(DASHES).unwrap_or(rest)
    });
    Some(start..text.len() - rest.len())
}

fn label(text: &str) -> &str {
    leading(text, |byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b' '))
}
