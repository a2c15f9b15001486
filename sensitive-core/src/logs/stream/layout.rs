//! Tells a log from a JSON document that is spread over lines.

use crate::logs::json::MAX_HELD;
use crate::logs::json::cursor::Cursor;

/// How the start of a file shows that it should be read.
///
/// Read line by line, a pretty-printed document is all bad lines, and its paths match nothing.
///
/// ```
/// use sensitive_core::Layout;
///
/// assert_eq!(Layout::of(b"Listening on :3000\n", false), Some(Layout::Lines));
/// assert_eq!(Layout::of(b"{\n  \"user\": ", false), Some(Layout::Documents));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// For [`Rewriter::lines`](crate::Rewriter::lines): JSON Lines, text, or both.
    Lines,
    /// For [`Rewriter::documents`](crate::Rewriter::documents): JSON that spans lines, or that is
    /// too long for one. It may still prove to be damaged or cut short.
    Documents,
}

impl Layout {
    /// The layout of a file that begins with `start`, or `None` if more must be read to tell.
    /// There is always an answer once `start` is all of the file, or 16 MiB of it.
    ///
    /// ```
    /// use sensitive_core::Layout;
    ///
    /// assert_eq!(Layout::of(b"{\"a\": 1,\n", false), None);
    /// assert_eq!(Layout::of(b"{\"a\": 1,\n \"b\": 2}\n", false), Some(Layout::Documents));
    /// assert_eq!(Layout::of(b"{\"a\": 1,\n{\"a\": 2}\n", false), Some(Layout::Lines));
    /// ```
    #[must_use]
    pub fn of(start: &[u8], is_all: bool) -> Option<Self> {
        let is_full = start.len() >= MAX_HELD;
        let settles = |layout| (is_all || is_full).then_some(layout);
        if !is_full && !is_all && memchr::memchr(b'\n', start).is_none() {
            return None;
        }
        // A stray byte in a string is an error to report later, and no reason to see lines.
        let text = String::from_utf8_lossy(start);
        let mut cursor = Cursor::new(&text, None);
        match cursor.peek() {
            Some(b'{' | b'[') => {}
            Some(_) => return Some(Self::Lines),
            None => return settles(Self::Lines),
        }
        let begin = cursor.at;
        let is_valid = cursor.skip().is_ok();
        let is_cut = !is_valid && cursor.is_near_end();
        let mut lines = text[begin..].split_inclusive('\n');
        let first = lines.next().unwrap_or_default();
        let valid_lines = text[begin..cursor.at].trim_end().lines().count();

        // No logger ends a record with a bracket that opens, and a pretty-printer does.
        let opens_block = first.ends_with('\n')
            && first.trim_end().ends_with(['{', '['])
            && cursor.at >= begin + first.trim_end().len();
        let is_record =
            |line: &str| line.starts_with('{') && Cursor::new(line, None).holds_one_value();
        if is_valid {
            Some(if valid_lines > 1 { Self::Documents } else { Self::Lines })
        } else if opens_block && first.trim().len() == 1 || valid_lines > 2 {
            Some(Self::Documents)
        } else if is_cut {
            settles(if valid_lines > 1 || (is_full && !is_all) {
                Self::Documents
            } else {
                Self::Lines
            })
        } else if opens_block || valid_lines > 1 {
            // A first record that was cut short is followed by whole ones.
            match lines.next() {
                Some(second) if is_record(second) => Some(Self::Lines),
                Some(second) if second.ends_with('\n') => Some(Self::Documents),
                _ => settles(Self::Documents),
            }
        } else if cursor.at < begin + first.len() {
            Some(Self::Lines)
        } else {
            // The second line went wrong at once. If it is indented, it was to continue the first.
            Some(if text[begin + first.len()..].starts_with([' ', '\t']) {
                Self::Documents
            } else {
                Self::Lines
            })
        }
    }
}
