//! Rules at work on many inputs: streams, text and single fields.

use std::fmt;
use std::io::{BufRead, Read, Write};
use std::sync::Arc;

use crate::error::Error;
use crate::logs::json::{self, Line, Operation, Progress};
use crate::logs::stream::{Ledger, Reading, Splitter, rewrite_documents};
use crate::mask::REDACTED;
use crate::rules::Rules;
use crate::rules::counts::Counts;
use crate::rules::path_rule::Action;
use crate::rules::shapes::Sample;
use crate::rules::table::Table;
use crate::rules::tracker::{Stacks, Tracker};
use crate::ser::leaf::Leaf;

/// How much [`Rewriter::stream`] reads at a time.
const CHUNK_SIZE: usize = 256 * 1024;

/// Applies [`Rules`] to one input after another, reusing its scratch space and
/// counting what it does. Keep one for each thread.
///
/// [`Rules::protector`](crate::Rules::protector), [`restorer`](crate::Rules::restorer) and
/// [`rewrapper`](crate::Rules::rewrapper) make one. Each call uses the keys and view of the
/// [`Context`](crate::Context) in force. A call that appends to a buffer leaves it as it was when
/// it fails.
///
/// ```
/// let log = "Listening on :3000\n{\"user\":\"ana@example.com\",\"apiKey\":\"k1\"}\n";
/// let mut protector = sensitive_core::Rules::common().protector();
/// let mut out = Vec::new();
/// protector.lines(log.as_bytes(), &mut out)?;
/// assert_eq!(out, b"Listening on :3000\n{\"user\":\"a****@example.com\",\"apiKey\":\"****\"}\n");
/// assert_eq!(protector.counts().changes(), 2);
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[must_use]
pub struct Rewriter {
    pub(super) table: Arc<Table>,
    operation: Operation,
    stacks: Stacks,
    pub(super) ledger: Ledger,
    pub(super) progress: Progress,
}

impl Rewriter {
    pub(crate) fn new(table: Arc<Table>, operation: Operation) -> Self {
        Self {
            ledger: Ledger::new(Counts::new(&table)),
            table,
            operation,
            stacks: Stacks::counting(),
            progress: Progress::at_line(1),
        }
    }

    /// What a call that failed has counted is dropped by the next.
    #[inline]
    pub(super) fn start(&mut self) -> (Tracker<'_>, Operation, &mut Ledger) {
        self.stacks.forget_counts();
        (Tracker { table: &self.table, stacks: &mut self.stacks }, self.operation, &mut self.ledger)
    }

    /// Appends one JSON document with the rules applied.
    ///
    /// ```
    /// let mut out = Vec::new();
    /// sensitive_core::Rules::common().protector().json(b"{\"token\":1}\n", &mut out)?;
    /// assert_eq!(out, b"{\"token\":\"****\"}\n");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Rules::protect_json`](crate::Rules::protect_json) and its siblings.
    pub fn json(&mut self, json: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let (mut tracker, operation, ledger) = self.start();
        let length = out.len();
        out.reserve(json::room_for(json));
        json::rewrite_document(&mut tracker, json, operation, out)
            .inspect_err(|_| out.truncate(length))?;
        ledger.collect(&mut tracker);
        Ok(())
    }

    /// Appends free text, with what `scan` finds masked, and the value in `name=value`,
    /// `name: value` and `"name":"value"` for each name and for the last name of each path. Under
    /// `otherwise` it is all hidden. Restoring and rewrapping leave text as it is.
    ///
    /// ```
    /// let mut out = String::new();
    /// sensitive_core::Rules::common().protector().text("ana@example.com sent token: abc", &mut out)?;
    /// assert_eq!(out, "a****@example.com sent token: ****");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a rule hashes and there is no key, outside the masked view.
    pub fn text(&mut self, text: &str, out: &mut String) -> Result<(), Error> {
        if self.operation != Operation::Protect {
            out.push_str(text);
            return Ok(());
        }
        let (mut tracker, _, ledger) = self.start();
        let scanner = tracker.table.scan.as_ref().map(|(scanner, _)| scanner);
        let masked = super::text::protect_loose(&mut tracker, text, scanner)?;
        out.push_str(masked.as_deref().unwrap_or(text));
        tracker.stacks.changes = masked.is_some().into();
        ledger.collect(&mut tracker);
        Ok(())
    }

    /// Appends the value of a field as the rules would leave it, were it the string at this path
    /// of names. It is bare text, with no quotes or escapes. Gives `false`, and appends nothing, if
    /// the field is to be omitted.
    ///
    /// ```
    /// let mut form = String::from("user[password]=");
    /// let is_kept = sensitive_core::Rules::common().protector().field(&["user", "password"], "hunter2", &mut form)?;
    /// assert_eq!((is_kept, form.as_str()), (true, "user[password]=****"));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a token cannot be made or opened, or a rule hashes and there is no key.
    pub fn field(&mut self, path: &[&str], value: &str, out: &mut String) -> Result<bool, Error> {
        let (mut tracker, operation, ledger) = self.start();
        let at = tracker.follow(path);
        let at = tracker.judge(&at, Sample::string(value));
        let (length, protects) = (out.len(), operation == Operation::Protect);
        let is_kept = !(protects && tracker.is_omitted(&at));
        let mut push =
            |leaf: Leaf<'_>| out.push_str(leaf.text(&mut Leaf::text_space()).unwrap_or("null"));
        match tracker.whole(&at).map(|entry| &entry.action) {
            _ if !is_kept => {}
            None => json::rewrite_leaf(&mut tracker, &at, Leaf::Str(value), operation, push)?,
            Some(Action::Mask(rule)) if protects => {
                let fixed = rule.fixed_leaf().unwrap_or(Leaf::Str(REDACTED));
                tracker.cover(&at, fixed, |_, leaf| push(leaf))?;
            }
            Some(_) => json::rewrite_string(&mut tracker, &at, value, operation, out)?,
        }
        tracker.stacks.changes = (!is_kept || out[length..] != *value).into();
        ledger.collect(&mut tracker);
        Ok(is_kept)
    }

    /// Applies the rules to each line of a log, holding one line at a time. Blank lines and line
    /// ends are kept, and [`BadLines`](crate::BadLines) says what is done with a line that is not
    /// JSON. Restoring and rewrapping copy such a line unchanged, unless it is to stop them.
    ///
    /// Each line is one write, so buffer the writer. It is flushed before each wait for more input.
    ///
    /// ```
    /// let mut out = Vec::new();
    /// sensitive_core::Rules::common().protector().lines(&b"{\"otp\":1}\r\notp=2"[..], &mut out)?;
    /// assert_eq!(out, b"{\"otp\":\"****\"}\r\notp=****");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// It stops at the first line that fails or is over 16 MiB, before or after the rules, and
    /// gives its number. The lines before it have been written, and nothing of it has. Input that
    /// is UTF-16, UTF-32 or compressed is refused.
    pub fn lines(&mut self, reader: impl BufRead, writer: impl Write) -> Result<(), Error> {
        let mut progress = std::mem::replace(&mut self.progress, Progress::at_line(1));
        let (mut tracker, operation, ledger) = self.start();
        ledger.line = progress.next_line;
        let count = |tracker: &mut Tracker<'_>, line| {
            ledger.counts.lines += 1;
            ledger.counts.bad_lines += u64::from(line != Line::Json);
            ledger.counts.text_lines += u64::from(line == Line::Text);
            ledger.collect(tracker);
            ledger.line = ledger.line.saturating_add(1);
        };
        let result =
            json::rewrite_lines(&mut tracker, operation, &mut progress, reader, writer, count);
        self.progress = progress;
        result
    }

    /// Applies the rules to a JSON document of any size, or to several in a row, in bounded
    /// memory. The output is that of [`json`](Self::json).
    ///
    /// ```
    /// let mut out = Vec::new();
    /// sensitive_core::Rules::common().protector().documents(&b"[\n  {\"otp\": 1}\n]\n"[..], &mut out)?;
    /// assert_eq!(out, b"[\n  {\"otp\": \"****\"}\n]\n");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`json`](Self::json), and if a string, or a value that one rule takes whole, is over
    /// 16 MiB. Some of the output before the error may have been written, with the rules applied.
    pub fn documents(&mut self, reader: impl Read, writer: impl Write) -> Result<(), Error> {
        let first_line = self.progress.next_line;
        let (mut tracker, operation, ledger) = self.start();
        let lines = rewrite_documents(&mut tracker, operation, first_line, reader, writer, ledger)?;
        self.ledger.counts.lines += lines;
        self.set_next_line(first_line.saturating_add(lines));
        Ok(())
    }

    /// Applies the rules to a whole log or export, as the `sensitive` command does. It may mix
    /// text, JSON Lines and JSON that spans lines, or be CSV or TSV with a header in which a rule
    /// picks a column. Memory is bounded, and the writer is flushed before each wait for input.
    ///
    /// ```
    /// let mut protector = sensitive_core::Rules::common().protector();
    /// let mut out = Vec::new();
    /// protector.stream(&b"otp=1\n{\n  \"otp\": [2]\n}\n"[..], &mut out)?;
    /// protector.stream(&b"id,password\n7,hunter2\n"[..], &mut out)?;
    /// assert_eq!(out, b"otp=****\n{\n  \"otp\": \"****\"\n}\nid,password\n7,****\n");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`lines`](Self::lines) and [`documents`](Self::documents), and if the input is binary
    /// or is a table with a quote that is not closed. Lines count from 1 in each call.
    pub fn stream(&mut self, reader: impl Read, mut writer: impl Write) -> Result<(), Error> {
        let rules = Rules(Arc::clone(&self.table));
        let mut splitter = Splitter::new(reader, rules, Reading::ByContent, CHUNK_SIZE);
        while splitter.step(self, &mut writer)? {}
        Ok(())
    }

    /// Sets the number that errors give to the next line, for a new file or for a chunk from the
    /// middle of one. It starts at 1, and counts on from call to call. This also forgets a
    /// private key that the last line was inside.
    ///
    /// ```
    /// let mut protector = sensitive_core::Rules::builder().build()?.protector();
    /// protector.set_next_line(500);
    /// let error = protector.lines(&b"[1]\n[2\n"[..], std::io::sink()).unwrap_err();
    /// assert!(error.to_string().starts_with("invalid JSON at line 501"));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn set_next_line(&mut self, number: u64) {
        self.progress = Progress::at_line(number);
    }

    /// What has been done so far. A line or call that failed is not counted.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Rules::common().protector().counts().lines(), 0);
    /// ```
    #[must_use]
    pub fn counts(&self) -> &Counts {
        &self.ledger.counts
    }

    /// Gives the counts, and starts again from zero.
    ///
    /// ```
    /// let mut protector = sensitive_core::Rules::common().protector();
    /// protector.lines(&b"[1]\n"[..], std::io::sink())?;
    /// assert_eq!((protector.take_counts().lines(), protector.counts().lines()), (1, 0));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn take_counts(&mut self) -> Counts {
        std::mem::replace(&mut self.ledger.counts, Counts::new(&self.table))
    }
}

impl fmt::Debug for Rewriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rewriter")
            .field("operation", &self.operation)
            .field("counts", &self.ledger.counts)
            .finish_non_exhaustive()
    }
}
