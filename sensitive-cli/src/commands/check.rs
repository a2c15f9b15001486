//! `check`.

use sensitive_core::{Context, Counts, Rules};

use super::files::pass_all;
use super::load_rules;
use crate::args::Check;
use crate::failure::{Exit, Failure, counted, say};
use crate::input::{self, Input};
use crate::output::{Output, print};
use crate::progress::Progress;
use crate::stream::{Job, Tally};

pub(super) fn check(args: &Check) -> Result<Exit, Failure> {
    let rules = load_rules(&args.rules)?;
    let mut tally = Tally { lines: 0, counts: rules.protector().take_counts() };
    if !args.samples.is_empty() || input::is_stdin_given() {
        // The masked view needs no key.
        let job = Job::new(rules, Rules::protector, Context::masked(), &args.reading)?;
        let inputs = Input::all(&args.samples);
        let progress = Progress::over(Input::total_length(&inputs));
        pass_all(&job, &inputs, &progress, Output::nowhere(), &mut tally)?;
    }
    if args.samples.is_empty() && tally.lines == 0 {
        let count = counted(tally.counts.matches().count() as u64, "rule");
        return print(format_args!("{}: valid, with {count}\n", args.rules.display()))
            .map(|()| Exit::Done);
    }

    let inherited = inherited(&tally.counts);
    let mut unused = 0;
    print("matches  rule\n")?;
    for (rule, matches) in tally.counts.matches() {
        // These two are nets, and it is no mistake if nothing falls into them.
        let is_unused = matches == 0 && !matches!(rule, "otherwise" | "scan");
        if is_unused && inherited.matches().any(|(name, _)| name == rule) {
            continue;
        }
        unused += u64::from(is_unused);
        print(format_args!("{matches:>7}  {rule}{}\n", if is_unused { "  (unused)" } else { "" }))?;
    }
    say(&tally);
    if unused > 0 {
        return Err(Failure::new(Exit::Finding, counted(unused, "rule") + " matched nothing"));
    }
    Ok(Exit::Done)
}

/// The built-in rules, if these extend them. Most of their names are absent from any one log.
fn inherited(counts: &Counts) -> Counts {
    let common = Rules::common().protector().take_counts();
    let has = |name| counts.matches().any(|(rule, _)| rule == name);
    if common.matches().all(|(name, _)| has(name)) { common.clone() } else { Counts::default() }
}
