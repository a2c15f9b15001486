//! What is done to each chunk.

use std::fmt;
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::thread;

use sensitive_core::{BadLines, Context, Counts, Error, ErrorKind, Rewriter, Rules};

use super::divide::{Kind, Search};
use super::labelled;
use super::split::Chunk;
use crate::args::{self, Reading};
use crate::failure::{Failure, counted};

/// Past this, threads only add memory: reading and writing are each done by one at a time.
const MAX_THREADS: usize = 64;

#[derive(Clone)]
pub struct Job {
    rules: Rules,
    rewriter: fn(&Rules) -> Rewriter,
    context: Context,
    pub(super) search: Search,
    pub(super) threads: usize,
}

impl Job {
    pub fn new(
        rules: Rules,
        rewriter: fn(&Rules) -> Rewriter,
        context: Context,
        reading: &Reading,
    ) -> Result<Self, Error> {
        let bad_lines = reading.bad_lines.map(|action| match action {
            args::BadLines::Stop => BadLines::Stop,
            args::BadLines::Drop => BadLines::Drop,
            args::BadLines::Text => BadLines::Text,
        });
        let rules = match bad_lines {
            Some(action) => rules.extend().bad_lines(action).build()?,
            None => rules,
        };
        let threads = reading
            .threads
            .map(NonZeroUsize::from)
            .or_else(|| thread::available_parallelism().ok());
        let threads = threads.map_or(1, usize::from).min(MAX_THREADS);
        let search = if reading.by_line {
            Search::Off
        } else if rules.protector().counts().matches().any(|(rule, _)| rule.starts_with('$')) {
            Search::ForPaths
        } else {
            Search::ForNames
        };
        Ok(Self { rules, rewriter, context, search, threads })
    }

    /// More threads get smaller chunks, so that memory does not grow with the machine.
    pub(super) fn chunk_size(&self) -> usize {
        (4 * 1024 * 1024 / self.threads).min(512 * 1024)
    }

    pub(super) fn rewrite(
        &self,
        chunk: &Chunk,
        mut writer: impl Write,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        let [mut rewriter, mut trial] = [&self.rules; 2].map(self.rewriter);
        self.context.run(|| {
            // These lines are another chunk's to write, count and fail on.
            rewriter.set_next_line(chunk.lead_in.first_line);
            _ = rewriter.lines(&chunk.lead_in.text[..], io::sink());
            rewriter.take_counts();
            for (index, (part, text)) in chunk.parts().enumerate() {
                if index > 0 || chunk.lead_in.text.is_empty() {
                    rewriter.set_next_line(part.first_line);
                }
                match part.kind {
                    Kind::Lines => rewriter.lines(text, &mut writer),
                    Kind::Documents => rewriter.documents(text, &mut writer),
                    Kind::Labelled(label) => {
                        let document = labelled::Document::new(text, label, part.first_line);
                        let mut out = Vec::new();
                        let done =
                            document.rewrite(self.search, &mut rewriter, &mut trial, &mut out);
                        writer
                            .write_all(&out)
                            .map_err(|error| Failure::writing("the output", &error))?;
                        done
                    }
                }
                .map_err(|error| explain(error, part.kind))?;
            }
            tally.counts += rewriter.counts();
            Ok(())
        })
    }

    /// Rewrites JSON of any size.
    pub(super) fn stream(
        &self,
        first_line: u64,
        text: impl Read,
        writer: impl Write,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        let mut rewriter = (self.rewriter)(&self.rules);
        rewriter.set_next_line(first_line);
        let done = self.context.run(|| rewriter.documents(text, writer));
        tally.lines += rewriter.counts().lines();
        tally.counts += rewriter.counts();
        done.map_err(|error| explain(error, Kind::Documents))
    }
}

fn explain(error: Error, kind: Kind) -> Failure {
    // The same kind of error refuses a zip file or another encoding, and no option helps there.
    let is_syntax =
        error.kind() == ErrorKind::InvalidJson && error.to_string().contains("invalid JSON");
    let failure = Failure::from(error);
    match kind {
        _ if !is_syntax => failure,
        Kind::Documents => failure.hint(
            "this is JSON that spans lines; if it is part of a log, --by-line takes each line alone",
        ),
        _ => failure.hint("--bad-lines text or --bad-lines drop goes on past such lines"),
    }
}

/// What has been done to all of the inputs so far.
#[derive(Default)]
pub struct Tally {
    /// The library would count a line twice where text and a document share it.
    pub lines: u64,
    pub counts: Counts,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (lines, changes) =
            (counted(self.lines, "line"), counted(self.counts.changes(), "change"));
        write!(f, "{lines}, {changes}, {}", counted(self.counts.bad_lines(), "bad line"))?;
        f.write_str(if self.counts.bad_lines() > 0 { " (not JSON)" } else { "" })
    }
}
