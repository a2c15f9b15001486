//! Runs rules over one input: it is split into chunks, which threads rewrite and write in order.

mod divide;
mod job;
mod labelled;
mod parallel;
mod split;

use std::io::{self, Read, Write};

pub use self::job::{Job, Tally};
use self::split::{Chunk, Next, Splitter};
use crate::failure::Failure;
use crate::output::Output;

/// Why an input was not finished.
pub enum Stop {
    /// The message does not yet name the input.
    Input(Failure),
    Output(Failure),
}

/// The output is given back only on success, so a failed run cannot replace a file.
pub fn run(
    job: &Job,
    text: Box<dyn Read + Send>,
    mut output: Output,
    tally: &mut Tally,
) -> Result<Output, Stop> {
    let mut splitter = Splitter::new(text, job.search, job.chunk_size());
    let mut chunk = Chunk::default();
    loop {
        // Whatever is large stays on this thread, so only one such thing is ever in memory.
        match splitter.next(&mut chunk).map_err(Stop::Input)? {
            Next::Small if job.threads > 1 && splitter.is_long() => {
                direct(&mut output, |writer| job.rewrite(&chunk, writer, tally))?;
                (splitter, output) = parallel::run(job, splitter, output, tally)?;
            }
            Next::Small => direct(&mut output, |writer| job.rewrite(&chunk, writer, tally))?,
            Next::Large => {
                let large = splitter.take_large();
                direct(&mut output, |writer| job.rewrite(&large, writer, tally))?;
            }
            Next::Documents => {
                tally.lines += splitter.lines();
                let (first_line, mut rest) = splitter.into_rest();
                let done =
                    direct(&mut output, |writer| job.stream(first_line, &mut rest, writer, tally));
                return rest
                    .failure()
                    .map_or(done, |failure| Err(Stop::Input(failure)))
                    .map(|()| output);
            }
            Next::End => {
                tally.lines += splitter.lines();
                return Ok(output);
            }
        }
    }
}

/// Lets the library write to the output, and keeps the cause that its own error leaves out.
fn direct(
    output: &mut Output,
    work: impl FnOnce(&mut Buffered<'_>) -> Result<(), Failure>,
) -> Result<(), Stop> {
    let mut writer = Buffered { output, held: Vec::new(), failure: None };
    let done = work(&mut writer);
    _ = writer.flush();
    writer.failure.map_or(done.map_err(Stop::Input), |failure| Err(Stop::Output(failure)))
}

/// Gathers small writes. Unlike `BufWriter`, it promises never to split one.
struct Buffered<'a> {
    output: &'a mut Output,
    held: Vec<u8>,
    failure: Option<Failure>,
}

impl Buffered<'_> {
    const CAPACITY: usize = 128 * 1024;

    fn send(&mut self, text: &[u8]) -> io::Result<()> {
        if self.failure.is_none() {
            self.failure = self.output.send(text).err();
        }
        if self.failure.is_none() { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
    }
}

impl Write for Buffered<'_> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        if self.held.len() + text.len() > Self::CAPACITY {
            self.flush()?;
        }
        if text.len() > Self::CAPACITY {
            self.send(text)?;
        } else {
            self.held.extend_from_slice(text);
        }
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let held = std::mem::take(&mut self.held);
        let sent = self.send(&held);
        self.held = held;
        self.held.clear();
        sent
    }
}
