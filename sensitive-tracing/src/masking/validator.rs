//! Hides the rejected input in the errors of the `validator` crate.
//!
//! They print it as `"value": String("hunter2")`, away from its field's name. No detector can be
//! relied on for it either, because it was rejected for not being what it should be.

use super::HIDDEN;

/// `other` is the second field of a `must_match`.
const INPUTS: [&str; 2] = ["value", "other"];

const STARTS: [&str; 2] = ["ValidationError {", "Validation error: "];
const SHORTEST_START: usize = STARTS[0].len();

/// `None` if the text holds no such error.
#[inline]
pub(super) fn hide_inputs(text: &str) -> Option<String> {
    // Nearly all texts end here, and one byte is the quickest thing to look for.
    let may_start = text.as_bytes().get(..text.len().checked_sub(SHORTEST_START)? + 1)?;
    memchr::memchr(b'V', may_start).and_then(|_| without_inputs(text))
}

#[cold]
fn without_inputs(text: &str) -> Option<String> {
    let mut at = STARTS.iter().filter_map(|start| text.find(start)).min()?;
    let (mut out, mut copied) = (String::new(), 0);
    while let Some(found) = text[at..].find("\": ") {
        let before = &text[at..at + found];
        let name = before.trim_end_matches('\\');
        at += found + 3;
        let is_input = |input: &&str| name.strip_suffix(input).is_some_and(|to| to.ends_with('"'));
        // A struct's own field may be called `value`, and its errors follow it.
        let is_field = ["Field(", "Struct(", "List("].iter().any(|to| text[at..].starts_with(to));
        if INPUTS.iter().any(is_input) && !is_field {
            out.push_str(&text[copied..at]);
            out.push_str(HIDDEN);
            at += value_length(&text[at..], before.len() - name.len());
            copied = at;
        }
    }
    out.push_str(&text[copied..]);
    Some(out)
}

/// `escapes` is how many backslashes a quote has from being inside other strings.
fn value_length(text: &str, escapes: usize) -> usize {
    let (mut depth, mut is_quoted, mut backslashes) = (0_usize, false, 0);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'"' if backslashes % (2 * (escapes + 1)) == escapes => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b',' | b')' | b']' | b'}' if depth == 0 => return at,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
        backslashes = if byte == b'\\' { backslashes + 1 } else { 0 };
    }
    text.len()
}
