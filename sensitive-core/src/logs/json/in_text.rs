//! JSON in the middle of a text, such as a record behind a logger's prefix.

use std::ops::Range;

use super::cursor::Cursor;
use super::strings::{MAX_EMBEDDINGS, limited_cursor};
use super::{Operation, Pass, into_text};
use crate::error::Error;
use crate::logs::text::Wrapped;
use crate::rules::tracker::{InText, Stacks, Tracker};

/// The valid objects and arrays with a string in them, in order, and if `finds_strings` the quoted
/// strings with an escape. What is inside damaged JSON is not tried again, so the time is linear.
pub(crate) fn find(text: &str, embeddings: u8, finds_strings: bool) -> Vec<Range<usize>> {
    let (mut found, mut cursor) = (Vec::new(), limited_cursor(text));
    let (depth, quote) = (cursor.depth, if finds_strings { b'"' } else { b'{' });
    while embeddings < MAX_EMBEDDINGS
        && let Some(skipped) = memchr::memchr3(b'{', b'[', quote, &text.as_bytes()[cursor.at..])
    {
        let start = cursor.at + skipped;
        (cursor.at, cursor.depth) = (start, depth);
        let is_json = if text[start..].starts_with('"') {
            pass_string(&mut cursor)
        } else {
            pass_container(&mut cursor)
        };
        found.extend(is_json.then_some(start..cursor.at));
        cursor.at = cursor.at.max(start + 1);
    }
    found
}

fn pass_container(cursor: &mut Cursor<'_>) -> bool {
    let (text, start) = (cursor.text, cursor.at);
    // `user["pin"] = 1` is a name.
    let is_index = text[start..].starts_with('[')
        && text[..start].ends_with(|c: char| c.is_alphanumeric() || c == ']');
    !is_index && cursor.skip().is_ok() && text[start..cursor.at].contains('"')
}

/// `Debug` and logfmt quote a text as JSON does. Both quotes must plainly be a value's own.
fn pass_string(cursor: &mut Cursor<'_>) -> bool {
    let (text, start) = (cursor.text, cursor.at);
    let opens = matches!(text.as_bytes()[..start], [] | [.., b' ' | b'=' | b'(']);
    let is_value = opens
        && cursor.string().is_ok_and(|quoted| {
            let after = &text.as_bytes()[quoted.end..];
            quoted.has_escapes
                && !quoted.inside().trim_end().ends_with(['=', ':'])
                && matches!(after, [] | [b' ' | b'\r' | b'\n' | b',' | b')' | b'}', ..])
                && !matches!(after.trim_ascii_start(), [b':' | b'=', ..])
        });
    if !is_value {
        cursor.at = start;
    }
    is_value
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
