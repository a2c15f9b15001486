//! `rules`, and the loading of `--rules`.

use std::path::Path;

use sensitive_core::__private::command::extends_common;
use sensitive_core::Rules;

use crate::failure::{Exit, Failure, say};
use crate::input::Input;
use crate::output::print;

const STDIN: &str = "/dev/stdin";

pub(super) fn print_common() -> Result<Exit, Failure> {
    print(Rules::COMMON_JSON).map(|()| Exit::Done)
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new(STDIN)
}

/// The rules that are to run over `inputs`.
pub(super) fn load(path: &Path, inputs: &[Input<'_>]) -> Result<Rules, Failure> {
    if is_stdin(path) && inputs.iter().any(|input| matches!(input, Input::Stdin)) {
        return Err(Failure::new(Exit::Usage, "standard input cannot hold both rules and data")
            .hint("name the files to read"));
    }
    let path = if is_stdin(path) { Path::new(STDIN) } else { path };
    Rules::from_file(path).map_err(|error| Failure::new(Exit::Rules, error))
}

/// As [`load`], with the common rules by default.
pub(super) fn for_masking(
    path: Option<&Path>,
    inputs: &[Input<'_>],
    is_quiet: bool,
) -> Result<Rules, Failure> {
    let Some(path) = path else { return Ok(Rules::common()) };
    let rules = load(path, inputs)?;
    if !is_quiet && !extends_common(&rules) {
        let path = path.display();
        say(format_args!("{path} has no `extends: common`, so the built-in rules are off"));
    }
    Ok(rules)
}
