//! Rules by path, by name and by content, for values that have no derive.

pub(crate) mod apply;
mod builder;
pub(crate) mod claim;
mod common;
mod config;
pub(crate) mod counts;
pub(crate) mod encoding;
pub(crate) mod entry;
mod file;
pub(crate) mod group;
pub(crate) mod names;
pub(crate) mod pair;
pub(crate) mod path;
pub(crate) mod path_rule;
#[cfg(feature = "encrypt")]
pub(crate) mod sealed;
pub(crate) mod settings;
pub(crate) mod shapes;
pub(crate) mod table;
pub(crate) mod tracker;
mod trie;
mod words;

use std::fmt;
use std::sync::Arc;

pub use self::builder::RulesBuilder;
pub use self::counts::Counts;
pub use self::path_rule::PathRule;
pub use self::settings::BadLines;
use self::settings::Settings;
use self::table::Table;

/// Masks and encrypts by path or name: in JSON text, a log, a `serde_json::Value` or another crate's type.
/// It is cheap to clone.
///
/// Build it in code, start from [`common`](Self::common), or load it from JSON, TOML or YAML in the
/// attributes' own words. Paths are the RFC 9535 subset `.name`, `['name']`, `['a','b']`, `[n]`,
/// `*` and `..`.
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
/// - A [name](RulesBuilder::name) loses to a path that ends in a name or index, and beats one that
///   ends in `*`.
/// - A rule on an array or object covers all of it. A partial mask is applied after any rules
///   inside; a fixed text, `omit` or `encrypt` takes the value whole.
///
/// Rules apply in every view. In the masked view, `encrypt` writes `"****"` and needs no key.
#[derive(Clone)]
pub struct Rules(pub(crate) Arc<Table>);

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

    /// Starts from these rules. A rule for a path or name that they have replaces theirs.
    ///
    /// ```
    /// use sensitive_core::{Mask, PathRule, Rules};
    ///
    /// let rules = Rules::common().extend().name("iban", Mask::redact()).name("pin", PathRule::public()).build()?;
    /// assert_eq!(
    ///     rules.protect_json(br#"{"iban":1,"pin":2,"password":3}"#)?,
    ///     br#"{"iban":"****","pin":2,"password":"****"}"#
    /// );
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn extend(&self) -> RulesBuilder {
        let settings = self.0.settings.clone();
        RulesBuilder(Settings { generation: settings.generation.saturating_add(1), ..settings })
    }

    /// Whether these rules can find a secret that no path leads to.
    #[doc(hidden)]
    #[must_use]
    pub fn has_names_or_scan(&self) -> bool {
        self.0.names.is_some() || self.0.scan.is_some()
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules").field("entries", &self.0.rows).finish_non_exhaustive()
    }
}
