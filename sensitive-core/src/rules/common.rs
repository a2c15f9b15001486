//! Rules that suit most logs.

use std::sync::LazyLock;

use super::{BadLines, Rules};
use crate::mask::Mask;

/// Most end in their word, so that `max_tokens` and `api_keys_used` stay readable.
const SECRETS: &[&str] = &[
    "*password*",
    "*passwd*",
    "*passphrase*",
    "pwd",
    "*db_pass",
    "*secret",
    "*secrets",
    "*secret_key*",
    "*token",
    "jwt",
    "*api_key",
    "*api_keys",
    "*access_key",
    "*account_key",
    "*private_key",
    "*signing_key",
    "*encryption_key",
    "*master_key",
    "*session_key",
    "*session_id",
    "*credential",
    "*credentials",
    "*connection_string",
    "*authorization",
    "*cookie",
    "*cookies",
    "otp",
    "pin",
    "cvc",
    "cvv",
    "cvv2",
    "ssn",
];

static COMMON: LazyLock<Rules> = LazyLock::new(|| {
    let names =
        SECRETS.iter().fold(Rules::builder(), |rules, name| rules.name(name, Mask::redact()));
    // The scan finds a card only in a string, and this one may be a number.
    let rules = names.name("*card_number", Mask::card()).scan(Mask::scan());
    let rules = rules.pairs(true).embedded(true).bad_lines(BadLines::Text);
    rules.build().expect("the common rules are valid")
});

impl Rules {
    /// Rules that clean most logs with no set-up: the usual names of secrets, `scan`, `pairs`,
    /// `embedded` and `bad_lines: text`. Later releases may add names.
    ///
    /// Add to them with [`extend`](Self::extend), or with `extends: common` in a rules file.
    ///
    /// ```
    /// let line = br#"{"msg":"mail to ana@example.com","Authorization":"Bearer abc123"}"#;
    /// assert_eq!(
    ///     sensitive_core::Rules::common().protect_json(line)?,
    ///     br#"{"msg":"mail to a****@example.com","Authorization":"****"}"#
    /// );
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[must_use]
    pub fn common() -> Self {
        COMMON.clone()
    }
}
