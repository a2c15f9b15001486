//! Runs rules over one input. The library cuts it into chunks, and threads rewrite them.

mod job;
mod parallel;
mod tally;

use std::io::Read;

use sensitive_core::__private::command::{Place, Splitter, Stop, listen};
use sensitive_core::ErrorKind;

pub use self::job::Job;
pub use self::tally::Tally;
use crate::failure::Failure;
use crate::input::Input;
use crate::output::{Output, print};

type Reader = Box<dyn Read + Send>;

/// The output is given back only on success, so a failed run cannot replace a file.
pub fn run(
    job: &Job,
    input: Input<'_>,
    text: Reader,
    output: Output,
    tally: &mut Tally,
) -> Result<Output, Failure> {
    let target = output.name().to_owned();
    rewrite(job, input, text, output, tally).map_err(|stop| match stop {
        Stop::Write(error) => Failure::writing(target, &error),
        Stop::Read(line, error) => {
            Failure::reading(&error).at(format_args!("line {line}")).at(input)
        }
        Stop::Input(place, error) => {
            let hint = way_past(place).filter(|_| error.kind() == ErrorKind::InvalidJson);
            hint.into_iter().fold(Failure::from(error).at(input), Failure::hint)
        }
    })
}

fn rewrite(
    job: &Job,
    input: Input<'_>,
    text: Reader,
    mut output: Output,
    tally: &mut Tally,
) -> Result<Output, Stop> {
    let mut splitter = Splitter::new(text, job.rules.clone(), job.reading(input), job.chunk_size());
    let mut rewriter = job.rewriter();
    if job.lists_changes {
        let name = input.to_string();
        // If the output has failed, printing the totals will say so.
        listen(
            &mut rewriter,
            Box::new(move |line, rule| _ = print(format_args!("{name}:{line}: {rule}\n"))),
        );
    }
    while job.context.run(|| splitter.step(&mut rewriter, &mut output))? {
        if job.threads > 1 && !job.lists_changes && rewriter.counts().lines() > SHORT_INPUT {
            (splitter, output) = parallel::run(job, splitter, output, tally)?;
        }
    }
    tally.0 += rewriter.counts();
    Ok(output)
}

/// An input of no more lines than this is not worth starting threads for.
const SHORT_INPUT: u64 = 100;

fn way_past(place: Place) -> Option<&'static str> {
    match place {
        Place::File => None,
        Place::Line => Some("--bad-lines text or --bad-lines drop goes on past such lines"),
        Place::Document => Some(
            "this is JSON that spans lines; if it is part of a log, --by-line takes each line alone",
        ),
        Place::Row => {
            Some("this was read as a table; if it is a log, --by-line takes each line alone")
        }
    }
}
