//! JSON in the middle of a text, such as a record behind a logger's prefix.

use std::ops::Range;

use super::cursor::Cursor;
use super::strings::{MAX_EMBEDDINGS, limited_cursor};
use super::{Operation, Pass, into_text};
use crate::error::Error;
use crate::logs::text::Wrapped;
use crate::rules::tracker::{InText, Stacks, Tracker};

/// The valid objects and arrays with a string in them, in order. What is inside damaged JSON is not
/// tried again, so the time is linear.
pub(crate) fn find(text: &str, embeddings: u8) -> Vec<Range<usize>> {
    let (mut found, mut cursor) = (Vec::new(), limited_cursor(text));
    let depth = cursor.depth;
    while embeddings < MAX_EMBEDDINGS
        && let Some(skipped) = memchr::memchr2(b'{', b'[', &text.as_bytes()[cursor.at..])
    {
        let start = cursor.at + skipped;
        (cursor.at, cursor.depth) = (start, depth);
        // `user["pin"] = 1` is a name.
        let is_index = text[start..].starts_with('[')
            && text[..start].ends_with(|c: char| c.is_alphanumeric() || c == ']');
        if !is_index && cursor.skip().is_ok() && text[start..cursor.at].contains('"') {
            found.push(start..cursor.at);
        }
        cursor.at = cursor.at.max(start + 1);
    }
    found
}

/// One of those, with the rules applied. `tracker` may be in the middle of another document.
pub(crate) fn protect(
    tracker: &mut Tracker<'_>,
    json: &str,
    how: InText,
    embeddings: u8,
    wrapped: &mut Wrapped,
) -> Result<String, Error> {
    let (mut stacks, mut out) = (Stacks::counting(), Vec::with_capacity(json.len()));
    let mut inner = Tracker { table: tracker.table, stacks: &mut stacks };
    let root = inner.root_in_text(how, embeddings + 1);
    let pass = Pass::new(Cursor::new(json, None), &mut inner, Operation::Protect, &mut out);
    pass.following(Some(wrapped)).all(&root)?;
    stacks.matches.into_iter().flatten().for_each(|row| tracker.note(row));
    Ok(into_text(out))
}
