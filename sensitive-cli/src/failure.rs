//! Exit codes, and the messages that go with them.

use std::fmt::{self, Display};
use std::io::{self, Write};

use sensitive_core::{Error, ErrorKind};

/// Scripts depend on these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    Finding = 1,
    Usage = 2,
    Input = 3,
    Rules = 4,
    Keys = 5,
    Token = 6,
    Io = 7,
}

/// Why a command stopped. The message holds nothing of the input and no key.
#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    message: String,
}

impl Failure {
    pub fn new(exit: Exit, message: impl Display) -> Self {
        Self { exit, message: message.to_string() }
    }

    pub fn reading(error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::InvalidData => Self::new(Exit::Input, error),
            _ => Self::new(Exit::Io, format_args!("cannot be read: {error}")),
        }
    }

    /// A reader that has gone away, as `head` does, has all that it wanted.
    pub fn writing(target: impl Display, error: &io::Error) -> Self {
        let exit = if error.kind() == io::ErrorKind::BrokenPipe { Exit::Done } else { Exit::Io };
        Self::new(exit, format_args!("cannot write {target}: {error}"))
    }

    pub fn at(self, place: impl Display) -> Self {
        Self::new(self.exit, format_args!("{place}: {}", self.message))
    }

    pub fn hint(self, hint: &str) -> Self {
        Self::new(self.exit, format_args!("{}\n  hint: {hint}", self.message))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let exit = match error.kind() {
            // The library's advice is for a Rust program.
            ErrorKind::NoKey => {
                return Self::new(Exit::Keys, "a key is needed, and none is set").hint(
                    "set SENSITIVE_KEYS or pass --key-file; `sensitive keygen` makes a new key",
                );
            }
            ErrorKind::BadKey => Exit::Keys,
            ErrorKind::UnknownKey | ErrorKind::Authentication => Exit::Token,
            ErrorKind::BadRule => Exit::Rules,
            ErrorKind::Io => Exit::Io,
            _ => Exit::Input,
        };
        Self::new(exit, error)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Writes to standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn say(message: impl Display) {
    _ = writeln!(io::stderr(), "sensitive: {message}");
}

/// `1 line` or `2 lines`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
