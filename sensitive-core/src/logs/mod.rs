//! Rules on raw JSON, on text and on streams of both.

pub(crate) mod events;
pub(crate) mod json;
pub(crate) mod protected;
mod rewriter;
pub(crate) mod stream;
mod text;

use std::io::{BufReader, Read, Write};
use std::sync::Arc;

use self::json::Operation;
pub use self::rewriter::Rewriter;
use crate::error::Error;
use crate::rules::Rules;
use crate::rules::tracker::{Stacks, Tracker};

impl Rules {
    /// Applies the rules to a JSON document. Every byte outside a matched value stays as it was,
    /// and so does a token that opens at its `encrypt` path.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().path("$.pin", Mask::redact()).build()?;
    /// assert_eq!(rules.protect_json(br#"{ "p\u0069n": 1, "n": 1E400 }"#)?, br#"{ "p\u0069n": "****", "n": 1E400 }"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the input is not JSON in UTF-8 or is nested over 256 levels, if a value cannot be
    /// encrypted, or if a required path matches nothing.
    pub fn protect_json(&self, json: &[u8]) -> Result<Vec<u8>, Error> {
        self.rewrite_json(json, Operation::Protect)
    }

    /// Decrypts the tokens at the `encrypt` paths. Masks are one-way, and stay.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring, PathRule, Rules};
    /// # Keyring::new(Key::generate()).install();
    /// let rules = Rules::builder().path("$.pin", PathRule::encrypt()).build()?;
    /// let stored = rules.protect_json(br#"{ "pin": 1234 }"#)?;
    /// assert_eq!(rules.restore_json(&stored)?, br#"{ "pin": 1234 }"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the input is not JSON in UTF-8 or is nested over 256 levels, or if a value at such a
    /// path is not a token that opens.
    pub fn restore_json(&self, json: &[u8]) -> Result<Vec<u8>, Error> {
        self.rewrite_json(json, Operation::Restore)
    }

    /// Moves the tokens at the `encrypt` paths to the first key, and changes nothing else. A
    /// deterministic token stays deterministic, and one under the first key stays as it is.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring, PathRule, Rules};
    ///
    /// let rules = Rules::builder().path("$.pin", PathRule::encrypt()).build()?;
    /// let (old, new) = (Key::generate(), Key::generate());
    /// Keyring::new(old.clone()).install();
    /// let column = rules.protect_json(br#"{"pin":1234}"#)?;
    ///
    /// Keyring::new(new.clone()).with_old_key(old).install();
    /// let column = rules.rewrap_json(&column)?;
    ///
    /// Keyring::new(new).install();
    /// assert_eq!(rules.restore_json(&column)?, br#"{"pin":1234}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`restore_json`](Self::restore_json).
    pub fn rewrap_json(&self, json: &[u8]) -> Result<Vec<u8>, Error> {
        self.rewrite_json(json, Operation::Rewrap)
    }

    fn rewrite_json(&self, json: &[u8], operation: Operation) -> Result<Vec<u8>, Error> {
        let mut tracker = Tracker { table: &self.0, stacks: &mut Stacks::default() };
        let mut out = Vec::with_capacity(json::room_for(json));
        json::rewrite_document(&mut tracker, json, operation, &mut out).map(|()| out)
    }

    /// [`protect_json`](Self::protect_json) on each line of JSON Lines, holding one line at a
    /// time. Blank lines and line ends are kept. Each line is one write, so buffer the writer.
    /// For the counts of lines and changes, use [`protector`](Self::protector).
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().path("$[0]", Mask::redact()).build()?;
    /// let mut out = Vec::new();
    /// rules.protect_json_lines(&b"[1]\n[2]\n"[..], &mut out)?;
    /// assert_eq!(out, b"[\"****\"]\n[\"****\"]\n");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// It stops at the first line that fails or is over 16 MiB, before or after the rules, and
    /// gives its number. The lines before it have been written, and nothing of it has. A line that
    /// is not JSON fails only under [`BadLines::Stop`](crate::BadLines::Stop).
    pub fn protect_json_lines(&self, reader: impl Read, writer: impl Write) -> Result<(), Error> {
        self.protector().lines(BufReader::new(reader), writer)
    }

    /// [`restore_json`](Self::restore_json) on each line of JSON Lines.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring, PathRule, Rules};
    /// # Keyring::new(Key::generate()).install();
    /// let rules = Rules::builder().path("$[0]", PathRule::encrypt()).build()?;
    /// let (mut stored, mut back) = (Vec::new(), Vec::new());
    /// rules.protect_json_lines(&b"[1]\n[2]\n"[..], &mut stored)?;
    /// rules.restore_json_lines(&stored[..], &mut back)?;
    /// assert_eq!(back, b"[1]\n[2]\n");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`protect_json_lines`](Self::protect_json_lines).
    pub fn restore_json_lines(&self, reader: impl Read, writer: impl Write) -> Result<(), Error> {
        self.restorer().lines(BufReader::new(reader), writer)
    }

    /// Protects streams, text and single fields, and counts what it does.
    ///
    /// ```
    /// let mut out = String::new();
    /// sensitive_core::Rules::common().protector().text("login password=hunter2 ok", &mut out)?;
    /// assert_eq!(out, "login password=**** ok");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn protector(&self) -> Rewriter {
        Rewriter::new(Arc::clone(&self.0), Operation::Protect)
    }

    /// Like [`protector`](Self::protector), for [`restore_json`](Self::restore_json)'s work.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring, PathRule, Rules};
    /// # Keyring::new(Key::generate()).install();
    /// let rules = Rules::builder().path("$[*]", PathRule::encrypt()).build()?;
    /// let (stored, mut back) = (rules.protect_json(b"[1, 2]")?, Vec::new());
    /// rules.restorer().documents(&stored[..], &mut back)?;
    /// assert_eq!(back, b"[1, 2]");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn restorer(&self) -> Rewriter {
        Rewriter::new(Arc::clone(&self.0), Operation::Restore)
    }

    /// Like [`protector`](Self::protector), for [`rewrap_json`](Self::rewrap_json)'s work.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring, PathRule, Rules};
    /// # let old = Key::generate();
    /// # Keyring::new(old.clone()).install();
    /// let rules = Rules::builder().path("$[*]", PathRule::encrypt()).build()?;
    /// let stored = rules.protect_json(b"[1, 2]")?;
    ///
    /// Keyring::new(Key::generate()).with_old_key(old).install();
    /// let mut rewrapper = rules.rewrapper();
    /// rewrapper.lines(&stored[..], std::io::sink())?;
    /// assert_eq!(rewrapper.counts().changes(), 2);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn rewrapper(&self) -> Rewriter {
        Rewriter::new(Arc::clone(&self.0), Operation::Rewrap)
    }
}
