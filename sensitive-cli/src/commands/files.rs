//! `mask`, `restore` and `rewrap`, which run rules over files.

use std::io::{self, IsTerminal};
use std::path::Path;

use sensitive_core::{Context, KeyId, Rules};

use super::load_rules;
use crate::args::{Files, Mask, Reopen};
use crate::failure::{Exit, Failure, counted, say};
use crate::input::{Decoded, Input};
use crate::output::{NewFile, Output, Replacement};
use crate::progress::Progress;
use crate::stream::{self, Job, Stop, Tally};

pub(super) fn mask(args: &Mask) -> Result<Exit, Failure> {
    let rules = args.rules.as_deref().map_or_else(|| Ok(Rules::common()), load_rules)?;
    let view = if args.no_tokens { Context::masked() } else { Context::new() };
    let job =
        Job::new(rules, Rules::protector, args.files.keys.add_to(view)?, &args.files.reading)?;
    rewrite(&args.files, &job, NewFile::ByUmask, None)
}

pub(super) fn restore(Reopen { rules, files }: &Reopen) -> Result<Exit, Failure> {
    let rules = load_rules(rules)?;
    let context = files.keys.context(files.keys.source.load()?);
    let job = Job::new(rules, Rules::restorer, context, &files.reading)?;
    rewrite(files, &job, NewFile::OwnerOnly, None)
}

pub(super) fn rewrap(Reopen { rules, files }: &Reopen) -> Result<Exit, Failure> {
    let (rules, keyring) = (load_rules(rules)?, files.keys.source.load()?);
    let new_key = keyring.first_key_id();
    let job = Job::new(rules, Rules::rewrapper, files.keys.context(keyring), &files.reading)?;
    rewrite(files, &job, NewFile::ByUmask, Some(new_key))
}

/// With `new_key`, a token that is written under any other key is a finding.
fn rewrite(
    files: &Files,
    job: &Job,
    new_file: NewFile,
    new_key: Option<KeyId>,
) -> Result<Exit, Failure> {
    let inputs = Input::all(&files.inputs);
    let out = files.out.as_deref().filter(|path| *path != Path::new("-"));
    let to_stdout = out.is_none() && !files.in_place;
    for &input in &inputs {
        check_input(input, files.in_place, to_stdout)?;
    }
    // A bar would be drawn through the output.
    let is_hidden = files.quiet || to_stdout && io::stdout().is_terminal();
    let progress = Progress::over(Input::total_length(&inputs).filter(|_| !is_hidden));
    let (mut tally, mut old_tokens) = (Tally::default(), 0);
    let watched = |mut output: Output| {
        new_key.inspect(|&key| output.count_tokens_not_under(key));
        output
    };
    if files.in_place {
        for path in &files.inputs {
            let failed = |error| Failure::writing(path.display(), &error);
            let replacement = Replacement::begin(path, new_file).map_err(failed)?;
            let decoded = Input::File(path).open(&progress)?;
            let output = Output::replacing(path, replacement, decoded.form).map_err(failed)?;
            let mut output = pass(job, Input::File(path), decoded, watched(output), &mut tally)?;
            old_tokens += output.old_tokens();
            output.finish()?;
        }
    } else {
        let output =
            out.map_or_else(|| Ok(Output::stdout()), |path| Output::file(path, new_file))?;
        let mut output = pass_all(job, &inputs, &progress, watched(output), &mut tally)?;
        old_tokens += output.old_tokens();
        output.finish()?;
    }
    drop(progress);
    if !files.quiet {
        say(&tally);
    }
    if old_tokens > 0 {
        return Err(Failure::new(
            Exit::Finding,
            counted(old_tokens, "token") + " stayed under an old key",
        )
        .hint("keep that key: no `encrypt` rule names their place, or their lines are not JSON"));
    }
    Ok(Exit::Done)
}

/// Finds a mistyped name before anything is written.
fn check_input(input: Input<'_>, in_place: bool, to_stdout: bool) -> Result<(), Failure> {
    let refuse = |cause| Err(Failure::new(Exit::Usage, cause).at(input));
    match (input, input.metadata()) {
        (Input::Stdin, _) if in_place => refuse("--in-place needs a file"),
        (Input::File(_), Err(error)) => Err(Failure::reading(&error).at(input)),
        (_, Ok(found)) if found.is_dir() => {
            Err(Failure::reading(&io::ErrorKind::IsADirectory.into()).at(input))
        }
        // It would grow until the disk is full.
        (_, Ok(found)) if to_stdout && found.is_file() && is_stdout(&found) => {
            refuse("it is also the output; use --in-place")
        }
        _ => Ok(()),
    }
}

#[cfg(unix)]
fn is_stdout(file: &std::fs::Metadata) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let stdout = io::stdout().as_fd().try_clone_to_owned().map(std::fs::File::from);
    let stdout = stdout.and_then(|stdout| stdout.metadata());
    stdout.is_ok_and(|stdout| (stdout.dev(), stdout.ino()) == (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn is_stdout(_: &std::fs::Metadata) -> bool {
    false
}

pub(super) fn pass_all(
    job: &Job,
    inputs: &[Input<'_>],
    progress: &Progress,
    output: Output,
    tally: &mut Tally,
) -> Result<Output, Failure> {
    inputs.iter().try_fold(output, |mut output, &input| {
        output.end_line()?;
        pass(job, input, input.open(progress)?, output, tally)
    })
}

fn pass(
    job: &Job,
    input: Input<'_>,
    decoded: Decoded,
    output: Output,
    tally: &mut Tally,
) -> Result<Output, Failure> {
    stream::run(job, decoded.text, output, tally).map_err(|stop| match stop {
        Stop::Input(failure) => failure.at(input),
        Stop::Output(failure) => failure,
    })
}
