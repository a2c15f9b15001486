//! The options of a [`Mask`], and which rules each goes with.

use std::borrow::Cow;

use super::{Digits, Keep, Kind, Mask, Numbering};
#[cfg(feature = "pattern")]
use super::{Group, PatternRef, PatternSpec};
use crate::error::{Error, ErrorKind};

const MAX_WIDTH: usize = 128;

fn bad(cause: &'static str) -> Error {
    Error::new(ErrorKind::BadRule, cause)
}

impl Mask {
    /// Shows the first `count` characters, or digits under `phone`, `card` and `id_number`.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::phone().keep_front(3)?.apply("13812345678"), "138****5678");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Under any other rule, and for more than 8 digits of a card.
    pub fn keep_front(self, count: usize) -> Result<Self, Error> {
        self.with_ends(|front, _| *front = count)
    }

    /// Shows the last `count` characters, or digits under `phone`, `card` and `id_number`.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::phone().keep_back(2)?.apply("555-0123"), "***-**23");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Under any other rule, and for more than 4 digits of a card.
    pub fn keep_back(self, count: usize) -> Result<Self, Error> {
        self.with_ends(|_, back| *back = count)
    }

    fn with_ends(mut self, change: impl FnOnce(&mut usize, &mut usize)) -> Result<Self, Error> {
        match &mut self.0 {
            Kind::Keep(Keep { front, back, .. }) | Kind::Digits(Digits { front, back, .. }) => {
                change(front, back)
            }
            _ => {
                return Err(bad(
                    "`keep_front` and `keep_back` go alone or with `phone`, `card` or `id_number`",
                ));
            }
        }
        match self.0 {
            Kind::Digits(Digits { numbering: Numbering::Card, front, back, .. })
                if front > 8 || back > 4 =>
            {
                Err(bad("`card` shows at most the first 8 and last 4 digits (PCI DSS 3.4.1)"))
            }
            _ => Ok(self),
        }
    }

    /// Writes exactly `width` masks, which hides the length.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::keep(0, 4).width(4)?.apply("sk_live_0123456789"), "****6789");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Under any rule but [`keep`](Self::keep), and outside 1 to 128.
    pub fn width(self, width: usize) -> Result<Self, Error> {
        match self.0 {
            Kind::Keep(_) if !(1..=MAX_WIDTH).contains(&width) => {
                Err(bad("`width` must be from 1 to 128"))
            }
            Kind::Keep(keep) => Ok(Self(Kind::Keep(Keep { width: Some(width), ..keep }))),
            _ => Err(bad("`width` goes only with `mask`, `keep_front` and `keep_back`")),
        }
    }

    /// Hides characters behind `symbol` in place of `*`.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::keep(2, 0).mask('•')?.apply("abcdef"), "ab••••");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With a fixed text or a template.
    pub fn mask(mut self, symbol: char) -> Result<Self, Error> {
        match &mut self.0 {
            Kind::Keep(Keep { symbol: current, .. })
            | Kind::Digits(Digits { symbol: current, .. })
            | Kind::Email(current)
            | Kind::Name(current)
            | Kind::Ip(current) => *current = symbol,
            #[cfg(feature = "pattern")]
            Kind::Pattern(_) => return self.with_pattern(|spec| spec.symbol = symbol),
            Kind::Fixed(_) => return Err(bad("`mask` does not go with a fixed text")),
        }
        Ok(self)
    }

    /// After [`redact`](Self::redact), the text that stands for the whole value. After
    /// `pattern`, the template that replaces each match, in which `$1` and `${name}` are groups
    /// and `$$` is a dollar sign.
    ///
    /// ```
    /// use sensitive_core::Mask;
    ///
    /// assert_eq!(Mask::redact().replace("[hidden]")?.apply("hunter2"), "[hidden]");
    /// let phone = Mask::pattern(r"^(\d{3})\d{4}(\d{4})$")?.replace("$1****$2")?;
    /// assert_eq!(phone.apply("13812345678"), "138****5678");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Under any other rule, with `group` or `mask`, and if the template names a missing group.
    pub fn replace(self, text: &str) -> Result<Self, Error> {
        let text = Cow::Owned(text.to_owned());
        match self.0 {
            Kind::Fixed(_) => Ok(Self(Kind::Fixed(text))),
            #[cfg(feature = "pattern")]
            Kind::Pattern(_) => self.with_pattern(|spec| spec.template = Some(text)),
            _ => Err(bad("`replace` goes alone or with `pattern`")),
        }
    }
}

#[cfg(feature = "pattern")]
impl Mask {
    /// Masks only this numbered group of each match. If it took no part, the match is masked whole.
    ///
    /// ```
    /// assert_eq!(sensitive_core::Mask::pattern(r"pin (\d+)")?.group(1)?.apply("pin 1234"), "pin ****");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Without a pattern that has this group, and with a template.
    pub fn group(self, number: usize) -> Result<Self, Error> {
        self.with_pattern(|spec| spec.group = Group::Number(number))
    }

    /// Like [`group`](Self::group), for a named group.
    ///
    /// ```
    /// let mask = sensitive_core::Mask::pattern(r"pin (?<pin>\d+)")?.named_group("pin")?;
    /// assert_eq!(mask.apply("pin 123"), "pin ***");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Without a pattern that has this group, and with a template.
    pub fn named_group(self, name: &str) -> Result<Self, Error> {
        self.with_pattern(|spec| spec.group = Group::Name(name.to_owned().into()))
    }

    /// Leaves text alone when the pattern hides nothing in it, like `no_match = "keep"`.
    ///
    /// ```
    /// let mask = sensitive_core::Mask::pattern(r"\d{7}")?;
    /// assert_eq!(mask.apply("call me"), "****");
    /// assert_eq!(mask.keep_no_match()?.apply("call me"), "call me");
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Without a pattern.
    pub fn keep_no_match(self) -> Result<Self, Error> {
        self.with_pattern(|spec| spec.keep_unmatched = true)
    }

    fn with_pattern(self, change: impl FnOnce(&mut PatternSpec)) -> Result<Self, Error> {
        let Kind::Pattern(pattern) = self.0 else {
            return Err(bad("`group` and `no_match` need a `pattern`"));
        };
        let mut spec = pattern.spec().clone();
        change(&mut spec);
        if spec.template.is_some()
            && (spec.symbol != '*' || !matches!(spec.group, Group::Number(0)))
        {
            return Err(bad("a `replace` template does not go with `group` or `mask`"));
        }
        PatternRef::compile(spec).map(|pattern| Self(Kind::Pattern(pattern)))
    }
}
