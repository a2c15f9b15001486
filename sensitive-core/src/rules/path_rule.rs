//! What is done at a path.

use crate::context::Context;
#[cfg(feature = "encrypt")]
use crate::crypto::token::Mode;
use crate::mask::Mask;
use crate::ser::text_rule::TextRule;

/// What [`Rules`](crate::Rules) do at one path. A [`Mask`] converts into it.
///
/// ```
/// use sensitive_core::{Mask, PathRule, Rules};
///
/// let rules = Rules::builder()
///     .path("$.card", PathRule::from(Mask::card()).required())
///     .path("$.debug", PathRule::omit())
///     .build()?;
/// assert_eq!(rules.protect_json(br#"{"card":"4111111111111111","debug":1}"#)?, br#"{"card":"************1111"}"#);
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PathRule {
    pub(super) action: Action,
    pub(super) required: bool,
    /// Whether an option of `encrypt` was put on another rule.
    pub(super) misused: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Action {
    Public,
    Mask(TextRule),
    #[cfg(feature = "encrypt")]
    Encrypt(Encryption),
}

#[cfg(feature = "encrypt")]
#[derive(Clone, Debug)]
pub(super) struct Encryption {
    pub(super) label: Option<String>,
    pub(super) mode: Mode,
    pub(super) accept_plaintext: bool,
}

impl Action {
    /// Whether the value is replaced or removed in one piece, so that nothing in it is looked at.
    pub(super) fn takes_whole(&self) -> bool {
        match self {
            Self::Public => false,
            Self::Mask(rule) => matches!(rule, TextRule::Omit) || rule.fixed_text().is_some(),
            #[cfg(feature = "encrypt")]
            Self::Encrypt(_) => true,
        }
    }
}

impl From<Mask> for PathRule {
    fn from(mask: Mask) -> Self {
        Self::of(Action::Mask(TextRule::Mask(mask)))
    }
}

impl PathRule {
    fn of(action: Action) -> Self {
        Self { action, required: false, misused: false }
    }

    /// Leaves the value as it is, as an exception to a less exact path or to
    /// [`otherwise`](crate::RulesBuilder::otherwise).
    ///
    /// ```
    /// # use sensitive_core::{Mask, PathRule, Rules};
    /// let rules = Rules::builder().path("$.*", Mask::redact()).path("$.id", PathRule::public()).build()?;
    /// assert_eq!(rules.protect_json(br#"{"id":1,"pin":2}"#)?, br#"{"id":1,"pin":"****"}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn public() -> Self {
        Self::of(Action::Public)
    }

    /// Removes the member or element.
    ///
    /// ```
    /// # use sensitive_core::{PathRule, Rules};
    /// let rules = Rules::builder().path("$.pin", PathRule::omit()).build()?;
    /// assert_eq!(rules.protect_json(br#"{"pin":2,"id":1}"#)?, br#"{"id":1}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn omit() -> Self {
        Self::of(Action::Mask(TextRule::Omit))
    }

    /// Rounds numbers to this many decimals, half away from zero.
    ///
    /// ```
    /// # use sensitive_core::{PathRule, Rules};
    /// let rules = Rules::builder().path("$", PathRule::round(1)).build()?;
    /// assert_eq!(rules.protect_json(b"[38.7223, -9.15]")?, b"[38.7, -9.2]");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn round(decimals: u8) -> Self {
        Self::of(Action::Mask(TextRule::Round(decimals)))
    }

    /// Replaces the text of each leaf with what the function gives.
    ///
    /// ```
    /// # use sensitive_core::{PathRule, Rules};
    /// let rules = Rules::builder().path("$", PathRule::with(|text, _| format!("{} bytes", text.len()))).build()?;
    /// assert_eq!(rules.protect_json(br#""hunter2""#)?, br#""7 bytes""#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn with(function: fn(&str, &Context) -> String) -> Self {
        Self::of(Action::Mask(TextRule::With(function)))
    }

    /// Makes it an error for the path to match nothing in a document, so that a typo or a renamed
    /// member cannot leave data in the clear.
    ///
    /// ```
    /// # use sensitive_core::{ErrorKind, PathRule, Rules};
    /// let rules = Rules::builder().path("$.pasword", PathRule::omit().required()).build()?;
    /// assert_eq!(rules.protect_json(br#"{"password":1}"#).unwrap_err().kind(), ErrorKind::Unmatched);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn required(self) -> Self {
        Self { required: true, ..self }
    }
}

#[cfg(feature = "encrypt")]
impl PathRule {
    /// Replaces each leaf with a keyed pseudonym.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring, PathRule, Rules};
    /// # Keyring::new(Key::generate()).install();
    /// let rules = Rules::builder().path("$", PathRule::hash()).build()?;
    /// assert!(rules.protect_json(b"23")?.starts_with(b"\"h1_"));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn hash() -> Self {
        Self::of(Action::Mask(TextRule::Hash))
    }

    /// Replaces the value with a token. Its label is the member's name unless one is set.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring, PathRule, Rules};
    /// # Keyring::new(Key::generate()).install();
    /// let rules = Rules::builder().path("$.pin", PathRule::encrypt()).build()?;
    /// assert!(rules.protect_json(br#"{"pin":1234}"#)?.starts_with(br#"{"pin":"enc1_"#));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn encrypt() -> Self {
        Self::of(Action::Encrypt(Encryption {
            label: None,
            mode: Mode::Randomized,
            accept_plaintext: false,
        }))
    }

    /// After [`encrypt`](Self::encrypt), sets what the tokens are bound to.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring, PathRule, Rules};
    /// # let keys = Keyring::new(Key::generate());
    /// # keys.install();
    /// let rules = Rules::builder().path("$", PathRule::encrypt().label("account.id")).build()?;
    /// let token: String = serde_json::from_slice(&rules.protect_json(b"23")?)?;
    /// assert_eq!(keys.field("account.id").decrypt::<u64>(&token)?, 23);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn label(self, label: &str) -> Self {
        self.encrypting(|how| how.label = Some(label.to_owned()))
    }

    /// After [`encrypt`](Self::encrypt), makes equal values give equal tokens.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring, PathRule, Rules};
    /// # Keyring::new(Key::generate()).install();
    /// let rules = Rules::builder().path("$", PathRule::encrypt().deterministic()).build()?;
    /// assert_eq!(rules.protect_json(b"[1, 2]")?, rules.protect_json(b"[1,2]")?);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn deterministic(self) -> Self {
        self.encrypting(|how| how.mode = Mode::Deterministic)
    }

    /// After [`encrypt`](Self::encrypt), lets restoring pass a value that is not a token.
    ///
    /// ```
    /// # use sensitive_core::{PathRule, Rules};
    /// let rules = Rules::builder().path("$", PathRule::encrypt().accept_plaintext()).build()?;
    /// assert_eq!(rules.restore_json(b"23")?, b"23");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn accept_plaintext(self) -> Self {
        self.encrypting(|how| how.accept_plaintext = true)
    }

    fn encrypting(mut self, change: impl FnOnce(&mut Encryption)) -> Self {
        match &mut self.action {
            Action::Encrypt(how) => change(how),
            _ => self.misused = true,
        }
        self
    }
}
