//! Where the errors of the `validator` crate hold the input that they reject.
//!
//! They print it as `"value": String("hunter2")`, away from its field's name. No detector can be
//! relied on for it either, because it was rejected for not being what it should be. So it is known
//! by how the error prints. `tests/telemetry/validator_errors.rs` fails if that changes.

/// The parameters that hold input. `other` is the second field of a `must_match`.
pub const INPUTS: [&str; 2] = ["value", "other"];

/// How an error's `Debug` and `Display` start.
const STARTS: [&str; 2] = ["ValidationError {", "Validation error: "];

/// The text with `hidden` in place of each input. `None` if it holds no such error.
#[must_use]
pub fn hide_inputs(text: &str, hidden: &str) -> Option<String> {
    if !text.contains("Validation") {
        return None;
    }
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
            out.push_str(hidden);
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
