//! Where each file goes when `--out` is a folder.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::failure::{Exit, Failure};
use crate::input::{Input, Links, files_in};

/// Whether `out` is to hold a file for each input, and not all of them in one.
pub(super) fn is_wanted(inputs: &[PathBuf], out: &Path) -> bool {
    let has_slash = out.to_string_lossy().ends_with(std::path::is_separator);
    has_slash || out.is_dir() || inputs.iter().any(|input| input.is_dir())
}

/// Each file with its target. One folder's content goes straight into `out`, and several inputs
/// each keep their name.
pub(super) fn plan(inputs: &[Input<'_>], out: &Path) -> Result<Vec<(PathBuf, PathBuf)>, Failure> {
    let refuse = |path: &Path, cause| Err(Failure::new(Exit::Usage, cause).at(path.display()));
    if out.exists() && !out.is_dir() {
        return refuse(out, "it is a file, and a folder of input needs a folder of output");
    }
    let (real_out, mut targets, mut plan) = (real(out), HashSet::new(), Vec::new());
    for &input in inputs {
        let Input::File(path) = input else {
            return refuse(out, "standard input has no name to take in this folder");
        };
        fs::metadata(path).map_err(|error| Failure::reading(&error).at(input))?;
        if real_out.starts_with(real(path)) {
            return refuse(out, "it is inside the input; choose a folder beside it");
        }
        let name =
            path.file_name().map(PathBuf::from).or_else(|| Some(real(path).file_name()?.into()));
        let is_alone = inputs.len() == 1 && path.is_dir();
        let root = out.join(name.filter(|_| !is_alone).unwrap_or_default());
        if path.is_dir() {
            for file in files_in(path, Links::Skip)? {
                let target =
                    root.join(file.strip_prefix(path).expect("it was found in that folder"));
                plan.push((file, target));
            }
        } else {
            plan.push((path.to_owned(), root));
        }
    }
    let sources: HashSet<_> = plan.iter().map(|(file, _)| real(file)).collect();
    for (_, target) in &plan {
        if sources.contains(&real(target)) {
            return refuse(target, "it is an input; use --in-place to replace it");
        }
        if !targets.insert(target) {
            return refuse(target, "two inputs would be written here; mask the folder above them");
        }
    }
    Ok(plan)
}

/// The path with no links in it, as far as it exists.
fn real(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved =
        |start: &Path| Some(fs::canonicalize(start).ok()?.join(path.strip_prefix(start).ok()?));
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.clone())
}
