//! The files in a folder.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::failure::{Exit, Failure, say};

/// What is done with a symbolic link inside a folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Links {
    Follow,
    /// It could bring a file from anywhere into what is about to be shared.
    Skip,
}

/// The files at any depth, in order of name. There is at least one.
pub fn files_in(folder: &Path, links: Links) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    let walk = WalkDir::new(folder).min_depth(1).follow_links(links == Links::Follow);
    for entry in walk.sort_by_file_name() {
        let entry = entry.map_err(|error| Failure::new(Exit::Io, error))?;
        if entry.file_type().is_file() {
            files.push(entry.into_path());
        } else if !entry.file_type().is_dir() {
            say(format_args!("{}: skipped, as it is not a regular file", entry.path().display()));
        }
    }
    if files.is_empty() {
        return Err(Failure::new(Exit::Input, "there is no file in it").at(folder.display()));
    }
    Ok(files)
}

/// The paths, with each folder's files in its place.
pub fn with_folders_opened(paths: &[PathBuf], links: Links) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        files.extend(if path.is_dir() { files_in(path, links)? } else { vec![path.clone()] });
    }
    Ok(files)
}
