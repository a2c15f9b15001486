//! A run of lines and documents that is rewritten apart from the rest of its input.

use super::divide::Kind;
use super::{Place, Stop, labelled};
use crate::logs::Rewriter;
use crate::logs::json::Progress;

/// Whole lines and documents of one input.
#[derive(Default)]
pub struct Chunk {
    /// It keeps its length from use to use, so that it is zeroed only once.
    pub(super) bytes: Vec<u8>,
    pub(super) parts: Vec<Part>,
    /// Counting by part would count twice a line that text and a document share.
    pub(super) lines: u64,
}

/// It starts where the part before it ends.
pub(super) struct Part {
    pub(super) kind: Kind,
    pub(super) first_line: u64,
    pub(super) end: usize,
}

/// What a chunk leaves open for the next, such as a private key that it ends inside.
///
/// It is nearly always empty. So a thread rewrites its chunk as if it were, and does so again if
/// the chunk before proves to have left something.
#[derive(Clone)]
pub struct Carry(Progress);

impl Default for Carry {
    fn default() -> Self {
        Self(Progress::at_line(1))
    }
}

impl Carry {
    /// Whether it is as good as the default.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_fresh()
    }
}

impl Chunk {
    /// Appends the chunk with the rules applied.
    ///
    /// # Errors
    ///
    /// At the first line or document that fails. What came before it has been appended.
    pub fn rewrite(
        &self,
        rewriter: &mut Rewriter,
        carry: &mut Carry,
        out: &mut Vec<u8>,
    ) -> Result<(), Stop> {
        let (lines, mut start) = (rewriter.counts().lines + self.lines, 0);
        rewriter.progress = std::mem::take(carry).0;
        for &Part { kind, first_line, end } in &self.parts {
            let text = &self.bytes[std::mem::replace(&mut start, end)..end];
            rewriter.progress.next_line = first_line;
            let (place, done) = match kind {
                Kind::Lines => (Place::Line, rewriter.lines(text, &mut *out)),
                Kind::Documents => (Place::Document, rewriter.documents(text, &mut *out)),
                Kind::Labelled(label) => {
                    (Place::Line, labelled::rewrite(rewriter, text, label, out))
                }
            };
            done.map_err(|error| Stop::Input(place, error))?;
        }
        carry.0 = rewriter.progress.clone();
        rewriter.ledger.counts.lines = lines;
        Ok(())
    }
}
