//! Files and standard input, read as UTF-8 however they were saved.

mod decode;
mod folder;
mod utf16;

use std::fmt;
use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

pub use self::decode::{Decoded, Unpacked};
pub use self::folder::{Links, files_in, with_folders_opened};
use crate::failure::{Exit, Failure, say};
use crate::progress::Progress;

/// Room for the largest token, which holds 64 MiB.
const MAX_VALUE: u64 = 96 * 1024 * 1024;

#[derive(Clone, Copy)]
pub enum Input<'a> {
    Stdin,
    File(&'a Path),
}

impl<'a> Input<'a> {
    pub fn all(paths: &'a [PathBuf]) -> Vec<Self> {
        let named = |path: &'a PathBuf| match path.to_str() {
            Some("-") => Self::Stdin,
            _ => Self::File(path),
        };
        if paths.is_empty() { vec![Self::Stdin] } else { paths.iter().map(named).collect() }
    }

    /// Whether the name ends in `.csv` or `.tsv`, but for any `.gz`.
    pub fn is_named_as_table(self) -> bool {
        let name = self.to_string().to_ascii_lowercase();
        [".csv", ".tsv"].iter().any(|end| name.trim_end_matches(".gz").ends_with(end))
    }

    pub fn metadata(self) -> io::Result<Metadata> {
        match self {
            Self::File(path) => fs::metadata(path),
            #[cfg(unix)]
            Self::Stdin => {
                File::from(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?).metadata()
            }
            #[cfg(not(unix))]
            Self::Stdin => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    /// The bytes in all of the inputs, unless one is a pipe.
    pub fn total_length(inputs: &[Self]) -> Option<u64> {
        let length =
            |input: &Self| input.metadata().ok().filter(Metadata::is_file).map(|m| m.len());
        inputs.iter().map(length).sum()
    }

    /// The input as text.
    pub fn open(self, progress: &Progress) -> Result<Decoded, Failure> {
        Decoded::new(self.unpack(progress)?).map_err(|error| Failure::reading(&error).at(self))
    }

    /// The input as bytes, less any gzip.
    pub fn unpack(self, progress: &Progress) -> Result<Unpacked, Failure> {
        let saved = match self {
            Self::File(path) => File::open(path).map(|file| progress.watch(file)),
            Self::Stdin => {
                if io::stdin().is_terminal() {
                    let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
                    say(format_args!("reading from the terminal; end with Enter and {end}"));
                }
                Ok(progress.watch(io::stdin()))
            }
        };
        saved.and_then(Unpacked::new).map_err(|error| Failure::reading(&error).at(self))
    }

    /// All of the input, as one value or token.
    pub fn text(self) -> Result<String, Failure> {
        let refuse = |cause| Failure::new(Exit::Input, cause).at(self);
        let mut bytes = Vec::new();
        let mut limited = self.open(&Progress::NONE)?.text.take(MAX_VALUE);
        limited.read_to_end(&mut bytes).map_err(|error| Failure::reading(&error).at(self))?;
        if limited.limit() == 0 {
            return Err(refuse("the value is over the limit of 64 MiB"));
        }
        String::from_utf8(bytes).map_err(|_| refuse("the text is not UTF-8 or UTF-16"))
    }
}

impl fmt::Display for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdin => f.write_str("standard input"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}

/// Whether something is piped or redirected to standard input.
pub fn is_stdin_given() -> bool {
    #[cfg(unix)]
    return Input::Stdin.metadata().is_ok_and(|stdin| {
        stdin.is_file() || std::os::unix::fs::FileTypeExt::is_fifo(&stdin.file_type())
    });
    #[cfg(not(unix))]
    return !io::stdin().is_terminal();
}

/// An error in the bytes themselves, as opposed to a failure to read them.
fn invalid(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}
