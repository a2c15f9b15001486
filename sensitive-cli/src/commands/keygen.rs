//! `keygen`.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use sensitive_core::Key;

use crate::failure::{Exit, Failure};
use crate::output;

pub(super) fn keygen(out: Option<&Path>) -> Result<Exit, Failure> {
    let line = Key::generate().expose_hex() + "\n";
    match out.filter(|path| *path != Path::new("-")) {
        None => output::print(line),
        Some(path) => save(path, &line).map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => {
                Failure::new(Exit::Io, "it exists, and a key file is never overwritten")
                    .at(path.display())
            }
            _ => Failure::writing(path.display(), &error),
        }),
    }?;
    Ok(Exit::Done)
}

fn save(path: &Path, line: &str) -> io::Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.write(true).create_new(true).open(path)?;
    let saved = file.write_all(line.as_bytes()).and_then(|()| file.sync_all());
    saved.inspect_err(|_| _ = fs::remove_file(path))
}
