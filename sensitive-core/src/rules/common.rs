//! Rules that suit most logs.

use std::sync::LazyLock;

use super::settings::Settings;
use super::{Rules, RulesBuilder, config};

static COMMON: LazyLock<Rules> = LazyLock::new(|| {
    let settings = config::settings_of(Rules::COMMON_JSON).expect("the common rules are valid");
    let rules = RulesBuilder(Settings { extends_common: true, ..settings }).build();
    rules.expect("the common rules are valid")
});

impl Rules {
    /// The rules file that [`common`](Self::common) is loaded from, to read or to start from.
    ///
    /// ```
    /// use sensitive_core::Rules;
    ///
    /// let copy = Rules::from_json(Rules::COMMON_JSON.as_bytes())?;
    /// assert_eq!(copy.protect_json(br#"{"password":1}"#)?, br#"{"password":"****"}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub const COMMON_JSON: &str = include_str!("common.json");

    /// Rules that clean most logs with no set-up: the usual names of secrets and of personal data,
    /// `scan`, `pairs`, `lists`, `embedded` and `bad_lines: text`. Later releases may add names.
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
