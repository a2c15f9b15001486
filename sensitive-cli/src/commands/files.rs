//! `mask`, `restore` and `rewrap`, which run rules over files.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use sensitive_core::{Context, KeyId, Rules};

use super::{bundle, rules};
use crate::args::{Files, Mask, Reopen};
use crate::failure::{Exit, Failure, counted, say};
use crate::input::Input;
use crate::output::{NewFile, Output, Replacement};
use crate::progress::Progress;
use crate::stream::{self, Job, Tally};

pub(super) fn mask(Mask { rules, no_tokens, files }: &Mask) -> Result<Exit, Failure> {
    let rules = rules::for_masking(rules.as_deref(), &Input::all(&files.inputs), files.quiet)?;
    let view = if *no_tokens { Context::masked() } else { Context::new() };
    let job = Job::new(rules, Rules::protector, files.keys.add_to(view)?, &files.reading)?;
    Run::new(files, job, NewFile::ByUmask, None).all()
}

pub(super) fn restore(Reopen { rules, files }: &Reopen) -> Result<Exit, Failure> {
    let rules = rules::load(rules, &Input::all(&files.inputs))?;
    let context = files.keys.context(files.keys.source.load()?);
    let job = Job::new(rules, Rules::restorer, context, &files.reading)?;
    Run::new(files, job, NewFile::OwnerOnly, None).all()
}

pub(super) fn rewrap(Reopen { rules, files }: &Reopen) -> Result<Exit, Failure> {
    let rules = rules::load(rules, &Input::all(&files.inputs))?;
    let keyring = files.keys.source.load()?;
    let new_key = keyring.first_key_id();
    let job = Job::new(rules, Rules::rewrapper, files.keys.context(keyring), &files.reading)?;
    Run::new(files, job, NewFile::ByUmask, Some(new_key)).all()
}

struct Run<'a> {
    files: &'a Files,
    job: Job,
    new_file: NewFile,
    /// A token that is written under any other key is a finding.
    new_key: Option<KeyId>,
    tally: Tally,
    old_tokens: u64,
    left_out: u64,
}

impl<'a> Run<'a> {
    fn new(files: &'a Files, job: Job, new_file: NewFile, new_key: Option<KeyId>) -> Self {
        Self { files, job, new_file, new_key, tally: Tally::default(), old_tokens: 0, left_out: 0 }
    }

    fn all(mut self) -> Result<Exit, Failure> {
        let Files { inputs: paths, out, in_place, quiet, .. } = self.files;
        let inputs = Input::all(paths);
        match out.as_deref().filter(|path| *path != Path::new("-")) {
            Some(out) if bundle::is_wanted(paths, out) => {
                self.fill_folder(&bundle::plan(&inputs, out)?)
            }
            None if *in_place => self.replace_each(&inputs),
            out => self.join(&inputs, out),
        }?;
        if !quiet {
            say(&self.tally);
        }
        if self.left_out > 0 {
            return Err(Failure::new(Exit::Input, counted(self.left_out, "file") + " left out"));
        }
        if self.old_tokens > 0 {
            let finding = counted(self.old_tokens, "token") + " stayed under an old key";
            return Err(Failure::new(Exit::Finding, finding).hint(
                "keep that key: no `encrypt` rule names their place, or their lines are not JSON",
            ));
        }
        Ok(Exit::Done)
    }

    /// Writes all of the inputs to one file, or to standard output.
    fn join(&mut self, inputs: &[Input<'_>], out: Option<&Path>) -> Result<(), Failure> {
        inputs.iter().try_for_each(|&input| check_input(input, false, out.is_none()))?;
        // A bar would be drawn through the output.
        let is_shown = out.is_some() || !io::stdout().is_terminal();
        let progress = if is_shown { self.progress(inputs) } else { Progress::NONE };
        let output =
            out.map_or_else(|| Ok(Output::stdout()), |out| Output::file(out, self.new_file))?;
        let output = output.counting_tokens_not_under(self.new_key);
        let output = pass_all(&self.job, inputs, &progress, output, &mut self.tally)?;
        output.finish().map(|old_tokens| self.old_tokens += old_tokens)
    }

    fn replace_each(&mut self, inputs: &[Input<'_>]) -> Result<(), Failure> {
        inputs.iter().try_for_each(|&input| check_input(input, true, false))?;
        let (files, progress) = (self.files, self.progress(inputs));
        files.inputs.iter().try_for_each(|path| self.copy(path, path, &progress))
    }

    /// A file that is refused is left out, so that one image does not hold up a whole bundle.
    fn fill_folder(&mut self, plan: &[(PathBuf, PathBuf)]) -> Result<(), Failure> {
        let progress =
            self.progress(&plan.iter().map(|(path, _)| Input::File(path)).collect::<Vec<_>>());
        for (path, target) in plan {
            let made = target.parent().map_or(Ok(()), fs::create_dir_all);
            made.map_err(|error| Failure::writing(target.display(), &error))?;
            match self.copy(path, target, &progress) {
                Err(failure) if failure.exit == Exit::Input => {
                    progress.say(failure);
                    self.left_out += 1;
                }
                done => done?,
            }
        }
        Ok(())
    }

    /// Writes one file to `target`, in the form that it had.
    fn copy(&mut self, path: &Path, target: &Path, progress: &Progress) -> Result<(), Failure> {
        let failed = |error| Failure::writing(target.display(), &error);
        let replacement = Replacement::begin(target, self.new_file).map_err(failed)?;
        let decoded = Input::File(path).open(progress)?;
        let output = Output::replacing(target, replacement, decoded.form).map_err(failed)?;
        let output = output.counting_tokens_not_under(self.new_key);
        let output =
            stream::run(&self.job, Input::File(path), decoded.text, output, &mut self.tally)?;
        output.finish().map(|old_tokens| self.old_tokens += old_tokens)
    }

    fn progress(&self, inputs: &[Input<'_>]) -> Progress {
        Progress::over(Input::total_length(inputs).filter(|_| !self.files.quiet))
    }
}

/// Finds a mistyped name before anything is written.
fn check_input(input: Input<'_>, in_place: bool, to_stdout: bool) -> Result<(), Failure> {
    let refuse = |cause| Err(Failure::new(Exit::Usage, cause).at(input));
    match (input, input.metadata()) {
        (Input::Stdin, _) if in_place => refuse("--in-place needs a file"),
        (Input::File(_), Err(error)) => Err(Failure::reading(&error).at(input)),
        (_, Ok(found)) if found.is_dir() => {
            Err(Failure::reading(&io::ErrorKind::IsADirectory.into())
                .at(input)
                .hint("a folder needs --out, with another folder"))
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
        stream::run(job, input, input.open(progress)?.text, output, tally)
    })
}
