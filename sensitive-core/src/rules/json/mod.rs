//! Path rules on JSON text, in one pass that copies every byte it has no reason to change.

mod encoding;
mod lines;
mod scan;
#[cfg(feature = "encrypt")]
mod tokens;

use std::ops::Range;

pub(super) use self::encoding::utf8;
pub(super) use self::lines::rewrite_lines;
use self::scan::{Scalar, Scanner};
use super::path_rule::Action;
use super::table::{Entry, Table};
use super::tracker::{Key, Position, Tracker};
use crate::error::Error;
use crate::mask::REDACTED;
use crate::ser::leaf::{Leaf, RAW_JSON};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Protect,
    Restore,
}

pub(super) fn rewrite_document(
    table: &Table,
    json: &[u8],
    direction: Direction,
) -> Result<Vec<u8>, Error> {
    let text = utf8(json, None)?;
    let mut out = String::with_capacity(text.len() + text.len() / 8);
    let mut tracker = Tracker::new(table);
    rewrite_root(&mut tracker, text, direction, None, &mut out)?;
    Ok(out.into_bytes())
}

fn rewrite_root(
    tracker: &mut Tracker<'_>,
    text: &str,
    direction: Direction,
    line: Option<u64>,
    out: &mut String,
) -> Result<(), Error> {
    let root = tracker.root();
    rewrite(tracker, root, text, direction, line, out)?;
    match (direction, line) {
        // What protecting omitted is no longer there to match.
        (Direction::Restore, _) => Ok(()),
        (Direction::Protect, None) => tracker.finish(),
        (Direction::Protect, Some(line)) => {
            tracker.finish().map_err(|error| error.because(&format!("line {line}")))
        }
    }
}

/// Appends `text`, which is the value at `at`, with the rules applied.
pub(super) fn rewrite(
    tracker: &mut Tracker<'_>,
    at: Position,
    text: &str,
    direction: Direction,
    line: Option<u64>,
    out: &mut String,
) -> Result<(), Error> {
    let mut rewriter =
        Rewriter { scan: Scanner::new(text, line), tracker, direction, out, copied: 0 };
    rewriter.value(at)?;
    rewriter.scan.end()?;
    rewriter.cut(text.len()..text.len());
    Ok(())
}

struct Rewriter<'a, 'r> {
    scan: Scanner<'a>,
    tracker: &'a mut Tracker<'r>,
    direction: Direction,
    out: &'a mut String,
    /// The input before this offset has been copied or replaced.
    copied: usize,
}

impl Rewriter<'_, '_> {
    /// Copies the input up to `span`, and leaves `span` out.
    fn cut(&mut self, span: Range<usize>) {
        self.out.push_str(&self.scan.text[self.copied..span.start]);
        self.copied = span.end;
    }

    #[inline]
    fn value(&mut self, at: Position) -> Result<(), Error> {
        let first = self.scan.peek();
        if let Some(entry) = self.tracker.whole(at) {
            return self.whole(at, entry);
        }
        match first {
            Some(b'{' | b'[') if self.tracker.is_inert(at) => self.scan.skip(),
            Some(b'{') => self.container(at, b'}'),
            Some(b'[') => self.container(at, b']'),
            _ if self.tracker.is_covered(at) && self.direction == Direction::Protect => {
                self.masked_scalar(at)
            }
            _ => self.scan.scalar().map(drop),
        }
    }

    fn container(&mut self, at: Position, close: u8) -> Result<(), Error> {
        let (mut index, mut any_kept, mut previous_end) = (0, false, 0);
        let mut more = self.scan.open(close)?;
        while more {
            self.scan.peek();
            let start = self.scan.at;
            let inner = if close == b'}' {
                self.tracker.step(at, Key::Name(&self.scan.name()?.decode()))
            } else {
                self.tracker.step(at, Key::Index(index))
            };
            let omitted = self.direction == Direction::Protect && self.tracker.is_omitted(inner);
            if omitted {
                self.scan.skip()?
            } else {
                self.value(inner)?
            }
            let end = self.scan.at;
            more = self.scan.more(close)?;
            if omitted {
                // One comma goes with it: the one before it, or else the one after.
                if more && !any_kept {
                    self.scan.peek();
                    self.cut(start..self.scan.at);
                } else {
                    self.cut(if any_kept { previous_end } else { start }..end);
                }
            }
            (index, any_kept, previous_end) = (index + 1, any_kept || !omitted, end);
        }
        Ok(())
    }

    fn masked_scalar(&mut self, at: Position) -> Result<(), Error> {
        let start = self.scan.at;
        match self.scan.scalar()? {
            Scalar::Null => Ok(()),
            Scalar::Bool(value) => self.replace(start, at, Leaf::Bool(value)),
            Scalar::Number(text) => self.replace(start, at, Leaf::Number(text, RAW_JSON)),
            Scalar::String(quoted) => self.replace(start, at, Leaf::Str(&quoted.decode())),
        }
    }

    /// Replaces the input from `start` to here with a leaf, after the masks that cover it.
    fn replace(&mut self, start: usize, at: Position, leaf: Leaf<'_>) -> Result<(), Error> {
        self.cut(start..self.scan.at);
        let written = self.tracker.cover(at, leaf, |leaf| match leaf {
            Leaf::Number(text, _) => self.out.push_str(text),
            Leaf::Str(text) => push_string(text, self.out),
            _ => push_string(REDACTED, self.out),
        });
        written.map_err(|error| self.located(start, error))
    }

    #[cold]
    fn located(&self, offset: usize, error: Error) -> Error {
        error.because(&self.scan.location(offset))
    }

    fn whole(&mut self, at: Position, entry: &Entry) -> Result<(), Error> {
        let start = self.scan.at;
        self.scan.skip()?;
        match (&entry.action, self.direction) {
            _ if &self.scan.text[start..self.scan.at] == "null" => Ok(()),
            (Action::Mask(rule), Direction::Protect) => {
                self.replace(start, at, Leaf::Str(rule.fixed_text().unwrap_or(REDACTED)))
            }
            #[cfg(feature = "encrypt")]
            (Action::Encrypt(how), Direction::Protect) => self.encrypt(start, at, entry, how),
            #[cfg(feature = "encrypt")]
            (Action::Encrypt(how), Direction::Restore) => self.decrypt(start, at, entry, how),
            (Action::Mask(_), Direction::Restore) | (Action::Public, _) => Ok(()),
        }
    }
}

/// Appends `text` as `serde_json` would write it.
fn push_string(text: &str, out: &mut String) {
    if text.bytes().all(|byte| byte >= 0x20 && byte != b'"' && byte != b'\\') {
        out.push('"');
        out.push_str(text);
        out.push('"');
    } else {
        out.push_str(&serde_json::to_string(text).expect("a string always serializes"));
    }
}
