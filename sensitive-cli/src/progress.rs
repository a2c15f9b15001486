//! The progress bar.

use std::fmt::Display;
use std::io::{self, IsTerminal, Read};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::failure::say;

/// A short run shows no bar at all.
const DELAY: Duration = Duration::from_millis(500);

/// Clears its line when dropped, so that a message never lands beside it.
pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub const NONE: Self = Self(None);

    /// A bar over `length` bytes, if that is known and standard error is a terminal.
    pub fn over(length: Option<u64>) -> Self {
        Self(length.filter(|_| io::stderr().is_terminal()).map(|length| {
            let template = "{wide_bar} {percent:>3}%  {bytes} of {total_bytes}, {eta} left";
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            ProgressBar::with_draw_target(Some(length), ProgressDrawTarget::hidden())
                .with_style(style)
        }))
    }

    /// Writes a message above the bar.
    pub fn say(&self, message: impl Display) {
        match &self.0 {
            Some(bar) => bar.suspend(|| say(message)),
            None => say(message),
        }
    }

    pub fn watch(&self, reader: impl Read + Send + 'static) -> Box<dyn Read + Send> {
        match self.0.clone() {
            Some(bar) => Box::new(Watched { reader, bar }),
            None => Box::new(reader),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}

struct Watched<R> {
    reader: R,
    bar: ProgressBar,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        if self.bar.is_hidden() && !self.bar.is_finished() && self.bar.elapsed() > DELAY {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(count as u64);
        Ok(count)
    }
}
