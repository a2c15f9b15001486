//! Tells a binary file from a log. Masking would damage it, and miss what it holds.

use crate::error::{Error, ErrorKind};
use crate::rules::encoding::check_start;

/// The formats whose first lines pass for text.
const SIGNATURES: [&[u8]; 2] = [b"%PDF-", b"\x89PNG"];

/// Refuses a line that shows the input to be binary, compressed or in a wide encoding.
pub(super) fn check_line(line: &[u8], is_first: bool) -> Result<(), Error> {
    if is_first {
        check_start(line)?;
    }
    if is_first && SIGNATURES.iter().any(|start| line.starts_with(start)) || is_binary(line) {
        let cause = "the input is binary; export it as text, JSON or CSV first";
        return Err(Error::new(ErrorKind::InvalidJson, cause));
    }
    Ok(())
}

/// A log may have zeros where it was truncated, control characters between its fields, or bytes
/// of a legacy code page. It does not have them together.
fn is_binary(line: &[u8]) -> bool {
    let mut controls = line.iter().filter(|byte| matches!(byte, 0..=6 | 0x10..=0x19 | 0x1c..=0x1f));
    let has_several = controls.next().is_some_and(|first| controls.any(|other| other != first));
    has_several && (line.contains(&0) || simdutf8::basic::from_utf8(line).is_err())
}
