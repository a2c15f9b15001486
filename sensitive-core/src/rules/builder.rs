//! Rules built in code.

use std::sync::Arc;

use super::Rules;
use super::path_rule::PathRule;
use super::settings::{BadLines, Settings, Syntax, Written};
use super::table::Table;
use crate::error::Error;

/// Collects paths, names and options for [`Rules`].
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
pub struct RulesBuilder(pub(crate) Settings);

impl RulesBuilder {
    /// Adds a rule for the values that a path names.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().path("$['api-key']", Mask::keep(0, 2)).build()?;
    /// assert_eq!(rules.protect_json(br#"{"api-key":"abcdef"}"#)?, br#"{"api-key":"****ef"}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn path(self, path: &str, rule: impl Into<PathRule>) -> Self {
        self.add(Syntax::Path, path, rule.into())
    }

    /// Adds a rule for members of this name at any depth, ignoring case, `-` and `_`. A `*` stands
    /// for any run of characters.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().name("*api_key", Mask::redact()).build()?;
    /// assert_eq!(rules.protect_json(br#"{"X-Api-Key":"k1"}"#)?, br#"{"X-Api-Key":"****"}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn name(self, name: &str, rule: impl Into<PathRule>) -> Self {
        self.add(Syntax::Name, name, rule.into())
    }

    pub(super) fn add(mut self, syntax: Syntax, text: &str, rule: PathRule) -> Self {
        let generation = self.0.generation;
        self.0.rules.push(Written { syntax, text: text.to_owned(), rule, generation });
        self
    }

    /// Lets [`name`](Self::name) see the value in `{"name": N, "value": V}` as a member called N.
    /// `key` does as well as `name`, in any case and order.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().name("pin", Mask::redact()).pairs(true).build()?;
    /// assert_eq!(rules.protect_json(br#"{"value":1,"key":"PIN"}"#)?, br#"{"value":"****","key":"PIN"}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn pairs(self, pairs: bool) -> Self {
        Self(Settings { pairs, ..self.0 })
    }

    /// Lets [`name`](Self::name) see the element after `"--password"`, or after a name at an even
    /// index, as that name's value. It is masked, and never encrypted.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().name("pin", Mask::redact()).lists(true).build()?;
    /// assert_eq!(rules.protect_json(br#"["pay","--pin","12"]"#)?, br#"["pay","--pin","****"]"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn lists(self, lists: bool) -> Self {
        Self(Settings { lists, ..self.0 })
    }

    /// Makes paths ignore case.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().path("$.pin", Mask::redact()).ignore_case(true).build()?;
    /// assert_eq!(rules.protect_json(br#"{"PIN":1}"#)?, br#"{"PIN":"****"}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self(Settings { ignore_case, ..self.0 })
    }

    /// Gives the rules to a JSON object or array inside a string, as if it stood there.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().path("$.body.pin", Mask::redact()).embedded(true).build()?;
    /// assert_eq!(rules.protect_json(br#"{"body":"{\"pin\":1}"}"#)?, br#"{"body":"{\"pin\":\"****\"}"}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn embedded(self, embedded: bool) -> Self {
        Self(Settings { embedded, ..self.0 })
    }

    /// Searches every string that no rule hid whole or made public, with detectors or a pattern.
    /// Each call adds to the search, which also finds `name=value` for each [`name`](Self::name).
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().scan(Mask::scan()).build()?;
    /// assert_eq!(rules.protect_json(br#"["mail ana@example.com"]"#)?, br#"["mail a****@example.com"]"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn scan(mut self, rule: impl Into<PathRule>) -> Self {
        self.0.scan.get_or_insert_default().push(rule.into());
        self
    }

    /// Says what is done with a line that is not JSON, or not UTF-8.
    ///
    /// ```
    /// # use sensitive_core::{BadLines, Rules};
    /// let mut out = Vec::new();
    /// Rules::builder().bad_lines(BadLines::Drop).build()?.protect_json_lines(&b"Hello\n[1]\n"[..], &mut out)?;
    /// assert_eq!(out, b"[1]\n");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn bad_lines(self, bad_lines: BadLines) -> Self {
        Self(Settings { bad_lines, ..self.0 })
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
        self.0.otherwise = Some(rule.into());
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
    /// [`BadRule`](crate::ErrorKind::BadRule), naming the entry, for a bad or repeated path or name, or a
    /// rule that cannot stand where it does.
    pub fn build(self) -> Result<Rules, Error> {
        Table::new(self.0).map(|table| Rules(Arc::new(table)))
    }
}
