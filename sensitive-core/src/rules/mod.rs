//! Rules by path, for values that have no derive.

mod apply;
mod config;
mod json;
mod path;
mod path_rule;
mod table;
mod tracker;
mod words;

use std::fmt;
use std::io::{Read, Write};
use std::sync::Arc;

use serde::Serialize;

pub use self::apply::Protected;
use self::json::Direction;
pub use self::path_rule::PathRule;
use self::table::Table;
use crate::error::Error;

/// Masks and encrypts by path: in JSON text, a `serde_json::Value` or another crate's type.
/// It is cheap to clone.
///
/// Build it in code, or deserialize it from JSON, TOML or YAML in the attributes' own words.
/// Paths are the RFC 9535 subset `.name`, `['name']`, `[n]`, `*` and `..`.
///
/// ```
/// use sensitive_core::Rules;
///
/// let rules: Rules = serde_json::from_str(
///     r#"{ "$.users[*].email": "email", "$..password": "redact", "$.card": { "keep_back": 4 } }"#,
/// )?;
/// let body = br#"{"users": [{"email": "maria@example.com", "password": "hunter2"}], "n": 1.50}"#;
/// assert_eq!(
///     rules.protect_json(body)?,
///     br#"{"users": [{"email": "m****@example.com", "password": "****"}], "n": 1.50}"#
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Where paths overlap, their order never matters:
///
/// - Of paths that name the same value, the most exact wins. Steps are compared from the last: a
///   name or index beats `*`, then `.` beats `..`, then the longer path wins.
/// - A rule on an array or object covers all of it. A partial mask is applied after any rules
///   inside; a fixed text, `omit` or `encrypt` takes the value whole.
///
/// Rules apply in every view. In the masked view, `encrypt` writes `"****"` and needs no key.
#[derive(Clone)]
pub struct Rules(Arc<Table>);

/// Collects paths for [`Rules`].
///
/// ```
/// use sensitive_core::{Mask, Rules};
///
/// let rules = Rules::builder().path("$..email", Mask::email()).build()?;
/// assert_eq!(rules.protect_json(br#"[{"email":"ana@example.com"}]"#)?, br#"[{"email":"a****@example.com"}]"#);
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct RulesBuilder {
    paths: Vec<(String, PathRule)>,
    otherwise: Option<PathRule>,
}

impl RulesBuilder {
    /// Adds a rule for the values that a path names.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().path("$['api-key']", Mask::keep(0, 2)).build()?;
    /// assert_eq!(rules.protect_json(br#"{"api-key":"abcdef"}"#)?, br#"{"api-key":"****ef"}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn path(mut self, path: &str, rule: impl Into<PathRule>) -> Self {
        self.paths.push((path.to_owned(), rule.into()));
        self
    }

    /// Makes the rules an allow-list: this mask is put on every leaf that no path covers.
    ///
    /// ```
    /// # use sensitive_core::{Mask, PathRule, Rules};
    /// let rules = Rules::builder().otherwise(Mask::redact()).path("$.id", PathRule::public()).build()?;
    /// assert_eq!(rules.protect_json(br#"{"id":1,"new":[2]}"#)?, br#"{"id":1,"new":["****"]}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn otherwise(mut self, rule: impl Into<PathRule>) -> Self {
        self.otherwise = Some(rule.into());
        self
    }

    /// Checks and compiles the rules.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let error = Rules::builder().path("card", Mask::card()).build().unwrap_err();
    /// assert!(error.to_string().starts_with("rule `card`: bad path at character 1"));
    /// ```
    ///
    /// # Errors
    ///
    /// [`BadRule`](crate::ErrorKind::BadRule), naming the entry, for a bad or repeated path or a
    /// rule that cannot stand where it does.
    pub fn build(self) -> Result<Rules, Error> {
        Table::new(self.paths, self.otherwise).map(|table| Rules(Arc::new(table)))
    }
}

impl Rules {
    /// Starts rules built in code.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Rules::builder().build()?.protect_json(b"[1]")?, b"[1]");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn builder() -> RulesBuilder {
        RulesBuilder::default()
    }

    /// Reads a JSON rules file. Unlike `serde_json`, it takes a byte-order mark and names a wrong
    /// encoding.
    ///
    /// ```
    /// let rules = sensitive_core::Rules::from_json("\u{feff}{ \"$\": \"redact\" }".as_bytes())?;
    /// assert_eq!(rules.protect_json(b"1")?, br#""****""#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file is not UTF-8, not JSON or not valid rules.
    pub fn from_json(json: &[u8]) -> Result<Self, Error> {
        let text = json::utf8(json, None)?.trim_start_matches('\u{feff}');
        serde_json::from_str(text).map_err(|error| {
            let context = if error.is_data() { "" } else { "the rules are not valid JSON: " };
            table::bad_rule(format!("{context}{error}"))
        })
    }

    /// Wraps a value, or a reference to one, so that it serializes with the rules applied.
    /// Paths name what JSON would show, in any format.
    ///
    /// An unmatched required path is found only at the end. Serialize to a buffer, and not
    /// straight to a socket, if nothing may go out in that case.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().path("$.pin", Mask::redact()).build()?;
    /// let value = serde_json::json!({ "pin": 1234 });
    /// assert_eq!(serde_json::to_string(&rules.apply(&value))?, r#"{"pin":"****"}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply<T: Serialize>(&self, value: T) -> Protected<T> {
        Protected { table: Arc::clone(&self.0), value }
    }

    /// Applies the rules to a JSON document. Every byte outside a matched value stays as it was.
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
        json::rewrite_document(&self.0, json, Direction::Protect)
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
        json::rewrite_document(&self.0, json, Direction::Restore)
    }

    /// [`protect_json`](Self::protect_json) on each line of JSON Lines, holding one line at a
    /// time. Blank lines and line ends are kept. Each line is one write, so buffer the writer.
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
    /// gives its number. The lines before it have been written, and nothing of it has.
    pub fn protect_json_lines(&self, reader: impl Read, writer: impl Write) -> Result<(), Error> {
        json::rewrite_lines(&self.0, reader, writer, Direction::Protect)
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
        json::rewrite_lines(&self.0, reader, writer, Direction::Restore)
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let paths: Vec<_> = self.0.entries.iter().map(|entry| entry.field().name).collect();
        f.debug_struct("Rules").field("paths", &paths).finish_non_exhaustive()
    }
}
