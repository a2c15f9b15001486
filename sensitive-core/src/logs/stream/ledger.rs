//! Keeps a rewriter's counts, and tells a listener of each change.

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::logs::Rewriter;
use crate::rules::counts::Counts;
use crate::rules::entry::RowId;
use crate::rules::path_rule::Action;
use crate::rules::tracker::Tracker;

/// Is given the line and the rule of each change, and never the value.
type Listener = Box<dyn Fn(u64, &str) + Send + Sync + UnwindSafe + RefUnwindSafe>;

/// Has `listener` told of each change that `rewriter` makes to a stream.
pub fn listen(rewriter: &mut Rewriter, listener: Listener) {
    rewriter.ledger.listener = Some(listener);
}

pub(crate) struct Ledger {
    pub(crate) counts: Counts,
    /// The line of what is collected next.
    pub(crate) line: u64,
    pub(crate) listener: Option<Listener>,
    /// The last rules that matched. One on an array or object goes on changing what is inside.
    matched: Vec<RowId>,
}

impl Ledger {
    pub(crate) fn new(counts: Counts) -> Self {
        Self { counts, line: 1, listener: None, matched: Vec::new() }
    }

    /// Takes over what a tracker has counted.
    #[inline]
    pub(crate) fn collect(&mut self, tracker: &mut Tracker<'_>) {
        if self.listener.is_some() {
            self.list(tracker);
        }
        self.counts.collect(tracker.stacks);
    }

    /// Counts a change that no one rule made.
    pub(crate) fn note_change(&mut self, reason: &str) {
        self.counts.changes += 1;
        self.listener.iter().for_each(|listener| listener(self.line, reason));
    }

    fn list(&mut self, Tracker { table, stacks }: &Tracker<'_>) {
        let is_public = |row| {
            table
                .entries
                .iter()
                .any(|entry| entry.row == row && matches!(entry.action, Action::Public))
        };
        let mut rows = stacks.matches.clone().unwrap_or_default();
        rows.sort_unstable();
        rows.dedup();
        rows.retain(|&row| !is_public(row));
        if !rows.is_empty() {
            self.matched = rows;
        }
        if let Some(listener) = self.listener.as_ref().filter(|_| stacks.changes > 0) {
            self.matched.iter().for_each(|&row| listener(self.line, &table.rows[row]));
        }
    }
}
