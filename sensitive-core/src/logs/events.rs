//! What `sensitive-tracing` needs for the fields of an event. It keeps no counts, and only protects.

use super::Rewriter;
use super::{json, text};
use crate::error::Error;

#[doc(hidden)]
impl Rewriter {
    /// Like [`text`](Self::text), with no copy of a text that stays.
    #[inline]
    pub fn __changed_text(&mut self, text: &str) -> Result<Option<String>, Error> {
        let (mut tracker, ..) = self.start();
        let scanner = tracker.table.scan.as_ref().map(|(scanner, _)| scanner);
        text::protect_loose(&mut tracker, text, scanner)
    }

    /// Like [`field`](Self::field), for a value that is given as JSON. Unlike
    /// [`json`](Self::json), it need not hold the `required` paths, and it has the limits of
    /// embedded JSON, so that a log line stays one that its readers can parse.
    pub fn __json_field(
        &mut self,
        path: &[&str],
        json: &str,
        out: &mut Vec<u8>,
    ) -> Result<bool, Error> {
        let (mut tracker, ..) = self.start();
        let at = tracker.follow(path);
        if tracker.is_omitted(&at) {
            return Ok(false);
        }
        json::protect_limited(&mut tracker, &at, json, out).map(|()| true)
    }

    /// Whether [`field`](Self::field) gives one fixed text for every value at this path.
    pub fn __is_fixed(&mut self, path: &[&str]) -> bool {
        let (mut tracker, ..) = self.start();
        let at = tracker.follow(path);
        !tracker.is_covered(&at)
            && tracker.whole(&at).is_some_and(|entry| entry.fixed_json.is_some())
    }
}
