//! What is done at a path.

use std::sync::Arc;

use sensitive_internals::words::{Given, Word};
use serde::Serialize;

use crate::context::Context;
#[cfg(feature = "encrypt")]
use crate::crypto::token::Mode;
use crate::error::{Error, ErrorKind};
use crate::mask::{Mask, Shared, refused};
use crate::ser::find_leaf::find_leaf;
use crate::ser::leaf::Leaf;
use crate::ser::text_rule::{Searches, TextRule};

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
    pub(crate) action: Action,
    pub(crate) required: bool,
    /// Whether an option of `encrypt` was put on another rule.
    pub(crate) misused: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Public,
    Mask(TextRule),
    #[cfg(feature = "encrypt")]
    Encrypt(Encryption),
}

#[cfg(feature = "encrypt")]
#[derive(Clone, Debug)]
pub(crate) struct Encryption {
    pub(crate) label: Option<String>,
    pub(crate) mode: Mode,
    pub(crate) accept_plaintext: bool,
}

impl Action {
    /// Whether the value is replaced or removed in one piece, so that nothing in it is looked at.
    pub(crate) fn takes_whole(&self) -> bool {
        match self {
            Self::Public => false,
            Self::Mask(rule) => matches!(rule, TextRule::Omit) || rule.fixed_leaf().is_some(),
            #[cfg(feature = "encrypt")]
            Self::Encrypt(_) => true,
        }
    }
}

/// Refuses a word that does not go with those already given.
fn check_adding(word: Word, mut given: Given) -> Result<(), Error> {
    given.words.push(word);
    given.check().map(drop).map_err(refused)
}

/// The rule that puts `leaf` in place of a whole value.
fn replacement(leaf: Leaf<'_>) -> Option<TextRule> {
    let mut space = Leaf::text_space();
    Some(match leaf {
        _ if leaf.is_null() => TextRule::Null,
        Leaf::Bool(value) => TextRule::Bool(value),
        Leaf::Str(_) | Leaf::Char(_) | Leaf::UnitVariant(..) => {
            TextRule::Mask(Mask::redact().replace(leaf.text(&mut space)?).ok()?)
        }
        _ if leaf.integer().is_some() => {
            let text = leaf.text(&mut space)?;
            text.parse()
                .map(TextRule::Unsigned)
                .or_else(|_| text.parse().map(TextRule::Signed))
                .ok()?
        }
        _ => TextRule::Float(
            leaf.text(&mut space)?.parse().ok().filter(|number: &f64| number.is_finite())?,
        ),
    })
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

    /// Replaces the whole value with a number, a bool, text, or null for `()`. Unlike `****`, a
    /// number or a bool suits a log store that has fixed the member's type.
    ///
    /// ```
    /// # use sensitive_core::{PathRule, Rules};
    /// let rules = Rules::builder().path("$.age", PathRule::replace(0)?).path("$.born", PathRule::replace(())?).build()?;
    /// assert_eq!(rules.protect_json(br#"{"age":31,"born":"1990"}"#)?, br#"{"age":0,"born":null}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`BadRule`](ErrorKind::BadRule) for any other value, and for an integer of over 64 bits.
    pub fn replace(value: impl Serialize) -> Result<Self, Error> {
        let mut rule = None;
        find_leaf(&value, &mut |leaf| rule = replacement(leaf));
        rule.map(|rule| Self::of(Action::Mask(rule))).ok_or_else(|| {
            Error::new(
                ErrorKind::BadRule,
                "`replace` takes text, a finite number of up to 64 bits, a bool or null",
            )
        })
    }

    /// Applies a mask or a hash to the keys of objects too. Keys that mask alike get `#2`, `#3` and
    /// so on after them, so no entry is lost.
    ///
    /// ```
    /// # use sensitive_core::{Mask, PathRule, Rules};
    /// let rules = Rules::builder().path("$", PathRule::from(Mask::scan()).map_keys()?).build()?;
    /// let masked = rules.protect_json(br#"{"ana@example.com":1,"abe@example.com":2}"#)?;
    /// assert_eq!(masked, br#"{"a****@example.com":1,"a****@example.com#2":2}"#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`BadRule`](ErrorKind::BadRule) after a rule that does not write masked text.
    pub fn map_keys(self) -> Result<Self, Error> {
        let word = match &self.action {
            Action::Mask(TextRule::MapKeys(_)) => return Ok(self),
            Action::Mask(TextRule::Round(_)) => Word::Round,
            Action::Mask(TextRule::Omit) => Word::Omit,
            Action::Mask(TextRule::With(_)) => Word::With,
            Action::Mask(_) => Word::Replace,
            Action::Public => Word::Public,
            #[cfg(feature = "encrypt")]
            Action::Encrypt(_) => Word::Encrypt,
        };
        let typed_replace = matches!(&self.action, Action::Mask(rule) if rule.fixed_leaf().is_some() && rule.fixed_text().is_none());
        check_adding(
            Word::MapKeys,
            Given { words: vec![word], typed_replace, ..Given::default() },
        )?;
        let action = match self.action {
            Action::Mask(rule) => Action::Mask(TextRule::MapKeys(Shared::Counted(Arc::new(rule)))),
            other => other,
        };
        Ok(Self { action, ..self })
    }

    /// The rule, as an entry of the rules' own `scan`.
    pub(crate) fn into_scan_entry(self) -> Result<TextRule, Error> {
        match self {
            Self { action: Action::Mask(rule), required: false, misused: false } => Ok(rule),
            _ => Err(Searches::bad_entry()),
        }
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

    /// Replaces each part that a [`scan`](Mask::scan) or a pattern finds with its pseudonym.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring, Mask, PathRule, Rules};
    /// # Keyring::new(Key::generate()).install();
    /// let rules = Rules::builder().path("$", PathRule::hash_finds(Mask::scan())?).build()?;
    /// assert!(rules.protect_json(br#""sent to ana@example.com""#)?.starts_with(b"\"sent to h1_"));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`BadRule`](ErrorKind::BadRule) for any other mask, and for one with a symbol or a template.
    pub fn hash_finds(search: Mask) -> Result<Self, Error> {
        check_adding(Word::Hash, search.given())?;
        Ok(Self::of(Action::Mask(TextRule::HashFinds(search))))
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
