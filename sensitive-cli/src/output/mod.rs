//! Where results go.

mod encode;
mod replace;

use std::fmt::Display;
use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use sensitive_core::KeyId;

use self::encode::Encoder;
pub use self::replace::{NewFile, Replacement};
use crate::census::Census;
use crate::failure::Failure;
use crate::form::Form;

const STDOUT: &str = "standard output";

pub fn print(text: impl Display) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    let written = write!(stdout, "{text}").and_then(|()| stdout.flush());
    written.map_err(|error| Failure::writing(STDOUT, &error))
}

/// Takes UTF-8. A file is left as it was unless [`finish`](Self::finish) succeeds.
pub struct Output {
    name: String,
    encoder: Encoder,
    replacement: Option<Replacement>,
    census: Option<(KeyId, Census)>,
    is_mid_line: bool,
}

impl Output {
    fn new(name: impl Display, writer: impl Write + Send + 'static, form: Form) -> Self {
        Self {
            name: name.to_string(),
            encoder: Encoder::new(Box::new(writer), form),
            replacement: None,
            census: None,
            is_mid_line: false,
        }
    }

    pub fn stdout() -> Self {
        Self::new(STDOUT, io::stdout(), Form::default())
    }

    pub fn nowhere() -> Self {
        Self::new("", io::sink(), Form::default())
    }

    /// The file of `--out`, whose name says whether to compress it.
    pub fn file(path: &Path, new_file: NewFile) -> Result<Self, Failure> {
        let is_gzip =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        let form = Form { is_gzip, ..Form::default() };
        // A rename would put a file in the place of a device or a pipe.
        let is_stream = fs::metadata(path).is_ok_and(|target| !target.is_file())
            || ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
        let output = if is_stream {
            let stream = OpenOptions::new().append(true).open(path);
            stream.map(|stream| Self::new(path.display(), stream, form))
        } else {
            Replacement::begin(path, new_file).and_then(|new| Self::replacing(path, new, form))
        };
        output.map_err(|error| Failure::writing(path.display(), &error))
    }

    pub fn replacing(path: &Path, replacement: Replacement, form: Form) -> io::Result<Self> {
        let output = Self::new(path.display(), replacement.writer()?, form);
        Ok(Self { replacement: Some(replacement), ..output })
    }

    /// Counts the tokens that are written under any key but this one.
    pub fn counting_tokens_not_under(self, key: Option<KeyId>) -> Self {
        Self { census: key.map(|key| (key, Census::default())), ..self }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Keeps a last line with no end apart from the first line of the next input.
    pub fn end_line(&mut self) -> Result<(), Failure> {
        let ended = if self.is_mid_line { self.write_all(b"\n") } else { Ok(()) };
        ended.map_err(|error| Failure::writing(&self.name, &error))
    }

    /// Gives the number of tokens that were counted.
    pub fn finish(self) -> Result<u64, Failure> {
        let commit = |()| self.replacement.map_or(Ok(()), Replacement::commit);
        let finished = self.encoder.finish().and_then(commit);
        finished.map_err(|error| Failure::writing(&self.name, &error))?;
        let Some((new_key, census)) = self.census else { return Ok(0) };
        Ok(census.finish().tokens.iter().filter(|(key, _)| **key != new_key).map(|(_, n)| n).sum())
    }
}

/// Each write holds whole characters. It goes out at once, for whoever follows the output.
impl Write for Output {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        let Some(&last) = text.last() else { return Ok(0) };
        self.is_mid_line = last != b'\n';
        if let Some((_, census)) = &mut self.census {
            census.add(text);
        }
        self.encoder.send(text).map(|()| text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
