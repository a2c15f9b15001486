//! The masks for one kind of value each. Whatever they show comes from a closed list, so text that
//! is glued to a value makes all of it `****`.

mod digits;
pub(super) mod email;
pub(super) mod ip;
mod name;
mod url;

use sensitive_internals::words::Preset;

use self::digits::{Digits, Numbering};
use super::{Buffer, Kind, Mask, REDACTED};

/// How many masks stand for a part whose length is hidden too.
pub(super) const HIDDEN_WIDTH: usize = REDACTED.len();

/// A preset with its options.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct PresetMask {
    pub(super) preset: Preset,
    pub(super) front: usize,
    pub(super) back: usize,
    pub(super) symbol: char,
}

impl PresetMask {
    pub(super) const fn new(preset: Preset, symbol: char) -> Self {
        let back = match preset.ends() {
            Some(ends) => ends.back,
            None => 0,
        };
        Self { preset, front: 0, back, symbol }
    }

    fn digits(&self, numbering: Numbering) -> Digits {
        Digits { numbering, front: self.front, back: self.back, symbol: self.symbol }
    }

    /// Appends the masked form of `text`, or `****` if it does not fit.
    pub(super) fn write(&self, text: &str, out: &mut Buffer) {
        let start = out.as_str().len();
        let fitted = match self.preset {
            Preset::Email => email::write(text, self.symbol, out),
            Preset::Name => name::write(text, self.symbol, out),
            Preset::Phone => self.digits(Numbering::Phone).write(text, out),
            Preset::Card => self.digits(Numbering::Card).write(text, out),
            Preset::IdNumber => self.digits(Numbering::IdNumber).write(text, out),
            Preset::Ip => ip::write(text, self.symbol, out),
            Preset::Url => url::write(text, self.symbol, out),
        };
        if fitted.is_none() {
            out.truncate(start);
            out.push_str(REDACTED);
        }
    }

    /// Whether `text` looks like this preset's own output.
    pub(super) fn recognizes(&self, text: &str) -> bool {
        match self.preset {
            Preset::Email => email::recognizes(text, self.symbol),
            Preset::Name => name::recognizes(text, self.symbol),
            Preset::Phone => self.digits(Numbering::Phone).recognizes(text),
            Preset::Card => self.digits(Numbering::Card).recognizes(text),
            Preset::IdNumber => self.digits(Numbering::IdNumber).recognizes(text),
            Preset::Ip => ip::recognizes(text, self.symbol),
            Preset::Url => has_run(text, self.symbol, HIDDEN_WIDTH),
        }
    }
}

/// Whether `text` holds `symbol` at least `length` times in a row.
pub(super) fn has_run(text: &str, symbol: char, length: usize) -> bool {
    text.split(|c| c != symbol).any(|run| run.chars().count() >= length)
}

impl Mask {
    pub(crate) const fn preset(preset: Preset) -> Self {
        Self(Kind::Preset(PresetMask::new(preset, '*')))
    }

    /// Shows the first character and the domain.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::email().apply("maria@example.com"), "m****@example.com");
    /// ```
    #[must_use]
    pub const fn email() -> Self {
        Self::preset(Preset::Email)
    }

    /// Shows the first character of each word that has more than one.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::name().apply("Maria Example"), "M**** E******");
    /// ```
    #[must_use]
    pub const fn name() -> Self {
        Self::preset(Preset::Name)
    }

    /// Shows the separators and the last four of seven or more digits.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::phone().apply("(415) 555-0123"), "(***) ***-0123");
    /// ```
    #[must_use]
    pub const fn phone() -> Self {
        Self::preset(Preset::Phone)
    }

    /// Shows the separators and the last four of 12 to 19 digits.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::card().apply("4111 1111 1111 1111"), "**** **** **** 1111");
    /// ```
    #[must_use]
    pub const fn card() -> Self {
        Self::preset(Preset::Card)
    }

    /// Shows the separators and the last four of eight or more letters and digits.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::id_number().apply("078-05-1120"), "***-**-1120");
    /// ```
    #[must_use]
    pub const fn id_number() -> Self {
        Self::preset(Preset::IdNumber)
    }

    /// Shows the first two octets or groups of an IP address, or of each in a list. A port is hidden.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::ip().apply("192.168.10.24"), "192.168.*.*");
    /// ```
    #[must_use]
    pub const fn ip() -> Self {
        Self::preset(Preset::Ip)
    }

    /// Hides a URL's password, a user name that stands alone, each query value and the fragment.
    ///
    /// ```
    /// let masked = sensitive_core::Mask::url().apply("postgres://app:hunter2@db/shop?sslkey=k");
    /// assert_eq!(masked, "postgres://app:****@db/shop?sslkey=****");
    /// ```
    #[must_use]
    pub const fn url() -> Self {
        Self::preset(Preset::Url)
    }
}
