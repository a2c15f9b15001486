//! `check`.

use sensitive_core::__private::command::{Source, sources};
use sensitive_core::{Context, Rules};

use super::files::pass_all;
use super::rules::{self, is_stdin};
use crate::args::Check;
use crate::failure::{Exit, Failure, counted, say};
use crate::input::{self, Input, Links, with_folders_opened};
use crate::output::{Output, print};
use crate::progress::Progress;
use crate::stream::{Job, Tally};

pub(super) fn check(args: &Check) -> Result<Exit, Failure> {
    let path = args.rules.as_deref();
    let is_piped = input::is_stdin_given() && !path.is_some_and(is_stdin);
    let samples = with_folders_opened(&args.samples, Links::Skip)?;
    let inputs = if samples.is_empty() && !is_piped { Vec::new() } else { Input::all(&samples) };
    let rules = rules::for_masking(path, &inputs, false)?;
    // The masked view needs no key.
    let mut job = Job::new(rules, Rules::protector, Context::masked(), &args.reading)?;
    job.lists_changes = args.list;
    let mut tally = Tally(job.rules().protector().take_counts());
    let progress = Progress::over(Input::total_length(&inputs).filter(|_| !args.list));
    pass_all(&job, &inputs, &progress, Output::nowhere(), &mut tally)?;
    drop(progress);
    if samples.is_empty() && tally.0.lines() == 0 {
        let name = path.map_or("the common rules".into(), |path| path.to_string_lossy());
        let count = counted(tally.0.matches().count() as u64, "rule");
        return print(format_args!("{name}: valid, with {count}\n")).map(|()| Exit::Done);
    }

    let mut unused = 0;
    print("matches  rule\n")?;
    for ((rule, matches), source) in tally.0.matches().zip(sources(job.rules())) {
        let remark = match (matches, source) {
            // Most of the common names are absent from any one log.
            (0, Source::Common) => continue,
            (0, Source::Own) => "  (unused)",
            _ => "",
        };
        unused += u64::from(!remark.is_empty());
        print(format_args!("{matches:>7}  {rule}{remark}\n"))?;
    }
    say(&tally);
    if unused > 0 {
        return Err(Failure::new(Exit::Finding, counted(unused, "rule") + " matched nothing"));
    }
    Ok(Exit::Done)
}
