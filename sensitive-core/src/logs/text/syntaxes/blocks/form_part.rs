//! A part of a multipart form: a header with its name, an empty line, and its value.

use super::{Line, Verdict};
use crate::logs::text::names::{Judge, Value};
use crate::rules::claim::Claim;
use crate::rules::shapes::Form;

/// If the boundary is lost, no more lines than this are taken for the part.
const MOST_LINES: usize = 128;

#[derive(Clone)]
pub(crate) struct FormPart {
    claim: Claim,
    is_in_body: bool,
    lines: usize,
}

impl FormPart {
    pub(super) fn open(line: Line<'_>, judge: &Judge<'_>) -> Option<Self> {
        let (before, parameters) =
            line.as_str().split_at(memchr::memchr(b';', line.as_str().as_bytes())?);
        let name = parameters[1..]
            .trim_start()
            .strip_prefix("name=")
            .filter(|_| before.ends_with("form-data"))?;
        let name = name.split(';').next()?.trim_matches(['"', '\'', ' ']);
        Some(Self { claim: judge.claim(name)?, is_in_body: false, lines: 0 })
    }

    pub(super) fn read(&mut self, line: Line<'_>, judge: &mut Judge<'_>) -> Verdict {
        let text = line.as_str();
        let is_boundary = text.starts_with("--")
            && !text.starts_with("-----BEGIN")
            && !text.starts_with("-----END");
        let is_header = text
            .get(.."content-".len())
            .is_some_and(|start| start.eq_ignore_ascii_case("content-"));
        self.lines += 1;
        if is_boundary
            || self.lines > MOST_LINES
            || !(self.is_in_body || is_header || text.is_empty())
        {
            return Verdict::Outside;
        }
        if self.is_in_body {
            judge.hide(
                self.claim,
                line.text,
                Value { span: line.rest(line.start), form: Form::Literal },
            );
        }
        self.is_in_body |= text.is_empty();
        Verdict::Inside
    }
}
