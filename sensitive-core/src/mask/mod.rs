//! Text to masked text. Nothing here knows of serializers or contexts.

mod buffer;
mod clusters;
mod digits;
mod keep;
mod options;
#[cfg(feature = "pattern")]
mod pattern;
mod presets;
mod round;

use std::borrow::Cow;

pub(crate) use self::buffer::Buffer;
pub use self::digits::{Digits, Numbering};
pub use self::keep::Keep;
#[cfg(feature = "pattern")]
pub use self::pattern::{Group, Pattern, PatternRef, PatternSpec};
pub(crate) use self::round::{round_float, round_text};
use crate::error::Error;

/// What stands for a value that is hidden whole.
pub(crate) const REDACTED: &str = "****";

/// A rule of `#[sensitive(...)]` as a value, for text that is not in a derived type.
///
/// Start from a constructor, then add options. An option that does not go with the rule is an
/// error. Lengths count grapheme clusters, and text that does not fit its rule becomes `****`.
///
/// ```
/// use sensitive_core::Mask;
///
/// assert_eq!(Mask::keep(2, 4).apply("13812345678"), "13*****5678");
/// assert_eq!(Mask::card().keep_front(6)?.apply("4111111111111111"), "411111******1111");
/// assert_eq!(Mask::card().apply("not a card"), "****");
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mask(pub(crate) Kind);

#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Kind {
    Fixed(Cow<'static, str>),
    Keep(Keep),
    Digits(Digits),
    Email(char),
    Name(char),
    Ip(char),
    #[cfg(feature = "pattern")]
    Pattern(PatternRef),
}

impl Mask {
    /// Hides the whole text behind `****`.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::redact().apply("hunter2"), "****");
    /// ```
    #[must_use]
    pub const fn redact() -> Self {
        Self(Kind::Fixed(Cow::Borrowed(REDACTED)))
    }

    /// Shows the first `front` and last `back` characters. A text no longer than that is
    /// masked whole.
    ///
    /// ```
    /// use sensitive_core::Mask;
    ///
    /// assert_eq!(Mask::keep(1, 2).apply("secret"), "s***et");
    /// assert_eq!(Mask::keep(1, 2).apply("pin"), "***");
    /// ```
    #[must_use]
    pub const fn keep(front: usize, back: usize) -> Self {
        Self(Kind::Keep(Keep { front, back, width: None, symbol: '*' }))
    }

    /// Shows the first character and the domain.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::email().apply("maria@example.com"), "m****@example.com");
    /// ```
    #[must_use]
    pub const fn email() -> Self {
        Self(Kind::Email('*'))
    }

    /// Shows the first character of each word that has more than one.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::name().apply("Maria Example"), "M**** E******");
    /// ```
    #[must_use]
    pub const fn name() -> Self {
        Self(Kind::Name('*'))
    }

    /// Shows the separators and the last four of seven or more digits.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::phone().apply("(415) 555-0123"), "(***) ***-0123");
    /// ```
    #[must_use]
    pub const fn phone() -> Self {
        Self(Kind::Digits(Digits::new(Numbering::Phone)))
    }

    /// Shows the separators and the last four of 12 to 19 digits.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::card().apply("4111 1111 1111 1111"), "**** **** **** 1111");
    /// ```
    #[must_use]
    pub const fn card() -> Self {
        Self(Kind::Digits(Digits::new(Numbering::Card)))
    }

    /// Shows the separators and the last four of eight or more letters and digits.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::id_number().apply("078-05-1120"), "***-**-1120");
    /// ```
    #[must_use]
    pub const fn id_number() -> Self {
        Self(Kind::Digits(Digits::new(Numbering::IdNumber)))
    }

    /// Shows the first two octets or groups of an IP address.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::ip().apply("192.168.10.24"), "192.168.*.*");
    /// ```
    #[must_use]
    pub const fn ip() -> Self {
        Self(Kind::Ip('*'))
    }

    /// Masks every match of a regular expression, in the syntax of the `regex` crate.
    /// Needs the `pattern` feature.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::pattern(r"\d+")?.apply("room 101"), "room ***");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`BadRule`](crate::ErrorKind::BadRule) if the expression is invalid or too large.
    #[cfg(feature = "pattern")]
    pub fn pattern(regex: &str) -> Result<Self, Error> {
        let spec = PatternSpec {
            regex: regex.to_owned().into(),
            group: Group::Number(0),
            template: None,
            symbol: '*',
            keep_unmatched: false,
        };
        PatternRef::compile(spec).map(|pattern| Self(Kind::Pattern(pattern)))
    }

    /// The masked text.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::keep(0, 4).apply("日本語のひみつ鍵"), "****ひみつ鍵");
    /// ```
    #[must_use]
    pub fn apply(&self, text: &str) -> String {
        let mut out = Buffer::new();
        self.write(text, &mut out).map_or(REDACTED, |()| out.as_str()).to_owned()
    }

    /// Writes to an empty buffer. Fails only for a derived `pattern = CONST` that is invalid.
    #[inline]
    pub(crate) fn write(&self, text: &str, out: &mut Buffer) -> Result<(), Error> {
        match &self.0 {
            Kind::Keep(keep) => keep.write(text, out),
            Kind::Fixed(fixed) => out.push_str(fixed),
            #[cfg(feature = "pattern")]
            Kind::Pattern(pattern) => pattern.write(text, out)?,
            _ if text.is_empty() => {}
            Kind::Digits(digits) => digits.write(text, out),
            Kind::Email(symbol) => presets::email(text, *symbol, out),
            Kind::Name(symbol) => presets::name(text, *symbol, out),
            Kind::Ip(symbol) => presets::ip(text, *symbol, out),
        }
        Ok(())
    }

    /// The text that replaces a whole value, if this mask does not go leaf by leaf.
    #[inline]
    pub(crate) fn fixed_text(&self) -> Option<&str> {
        match &self.0 {
            Kind::Fixed(text) => Some(text),
            _ => None,
        }
    }

    /// Whether `text` looks like this mask's own output.
    pub(crate) fn recognizes(&self, text: &str) -> Result<bool, Error> {
        Ok(match &self.0 {
            Kind::Fixed(fixed) => text == fixed,
            _ if text.is_empty() => false,
            Kind::Keep(keep) => keep.recognizes(text),
            _ if text == REDACTED => true,
            Kind::Digits(digits) => digits.recognizes(text),
            Kind::Email(symbol) => presets::is_masked_email(text, *symbol),
            Kind::Name(symbol) => presets::is_masked_name(text, *symbol),
            Kind::Ip(symbol) => presets::is_masked_ip(text, *symbol),
            #[cfg(feature = "pattern")]
            Kind::Pattern(pattern) => pattern.recognizes(text)?,
        })
    }
}
