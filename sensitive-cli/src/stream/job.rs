//! What is done to each input, and by how many threads.

use std::num::NonZeroUsize;
use std::thread;

use sensitive_core::__private::command::Reading;
use sensitive_core::{BadLines, Context, Error, Rewriter, Rules};

use crate::args;
use crate::input::Input;

/// Past this, threads only add memory: reading and writing are each done by one at a time.
const MAX_THREADS: usize = 64;

/// The most input that one thread holds, and that all of them hold together.
const MAX_CHUNK: usize = 512 * 1024;
const MAX_CHUNKS: usize = 4 * 1024 * 1024;

#[derive(Clone)]
pub struct Job {
    pub(super) rules: Rules,
    rewriter: fn(&Rules) -> Rewriter,
    pub(super) context: Context,
    reading: Reading,
    pub(super) threads: usize,
    /// Whether the line and the rule of each change are printed.
    pub lists_changes: bool,
}

impl Job {
    pub fn new(
        rules: Rules,
        rewriter: fn(&Rules) -> Rewriter,
        context: Context,
        options: &args::Reading,
    ) -> Result<Self, Error> {
        let bad_lines = options.bad_lines.map(|action| match action {
            args::BadLines::Stop => BadLines::Stop,
            args::BadLines::Drop => BadLines::Drop,
            args::BadLines::Text => BadLines::Text,
        });
        let rules = match bad_lines {
            Some(action) => rules.extend().bad_lines(action).build()?,
            None => rules,
        };
        let threads = options
            .threads
            .map(NonZeroUsize::from)
            .or_else(|| thread::available_parallelism().ok());
        let threads = threads.map_or(1, usize::from).min(MAX_THREADS);
        let reading = match options {
            args::Reading { by_line: true, .. } => Reading::ByLine,
            args::Reading { csv: true, .. } => Reading::AsTable,
            _ => Reading::ByContent,
        };
        Ok(Self { rules, rewriter, context, reading, threads, lists_changes: false })
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    pub(super) fn rewriter(&self) -> Rewriter {
        (self.rewriter)(&self.rules)
    }

    pub(super) fn reading(&self, input: Input<'_>) -> Reading {
        match self.reading {
            Reading::ByContent if input.is_named_as_table() => Reading::AsTable,
            reading => reading,
        }
    }

    /// More threads get smaller chunks, so that memory does not grow with the machine.
    pub(super) fn chunk_size(&self) -> usize {
        (MAX_CHUNKS / self.threads).min(MAX_CHUNK)
    }
}
