//! The options of a [`Mask`].

use std::borrow::Cow;

use sensitive_internals::words::{Given, Refusal, Word};

#[cfg(feature = "pattern")]
use super::{Group, Pattern, PatternSpec};
use super::{Keep, Kind, Mask, PresetMask, Scan};
use crate::error::{Error, ErrorKind};

/// A refusal as an error. With no source line to point at, it says more than the derive does.
pub(crate) fn refused(refusal: Refusal) -> Error {
    let cause = match refusal {
        Refusal::NeedsPattern(_) => "`group` and `no_match` need a `pattern`".to_owned(),
        Refusal::Clash {
            word: Word::Mask | Word::KeepFront | Word::KeepBack | Word::Width | Word::Replace,
            with: with @ (Word::Hash | Word::Round | Word::Omit | Word::Encrypt | Word::Public),
        } => format!("{refusal}, as `{with}` takes none of a mask's options"),
        Refusal::Clash { word: Word::Replace, .. } | Refusal::Clash { with: Word::Replace, .. } => {
            format!("{refusal}, as `replace` goes alone or with `pattern`")
        }
        _ => refusal.to_string(),
    };
    Error::new(ErrorKind::BadRule, cause)
}

impl Mask {
    /// The fewest words that ask for this mask.
    pub(crate) fn given(&self) -> Given {
        let only = |word| Given { words: vec![word], ..Given::default() };
        match &self.0 {
            Kind::Fixed(_) => only(Word::Redact),
            Kind::Keep(keep) => Given { width: keep.width, ..only(Word::KeepFront) },
            Kind::Preset(mask) => Given {
                keep_front: Some(mask.front),
                keep_back: Some(mask.back),
                ..only(Word::Preset(mask.preset))
            },
            Kind::Scan(scan) => {
                let symbol = (scan.symbol != '*').then_some(Word::Mask);
                Given {
                    words: [Word::Scan].into_iter().chain(symbol).collect(),
                    ..Given::default()
                }
            }
            #[cfg(feature = "pattern")]
            Kind::Pattern(pattern) => pattern.spec().given(),
        }
    }

    /// Refuses an option that has just been set, unless the rule takes it with that value.
    fn taking(self, option: Word) -> Result<Self, Error> {
        let mut given = self.given();
        if !given.has(option) {
            given.words.push(option);
        }
        given.check().map(|_| self).map_err(refused)
    }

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
        self.with_ends(Word::KeepFront, |front, _| *front = count)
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
        self.with_ends(Word::KeepBack, |_, back| *back = count)
    }

    fn with_ends(
        mut self,
        option: Word,
        change: impl FnOnce(&mut usize, &mut usize),
    ) -> Result<Self, Error> {
        if let Kind::Keep(Keep { front, back, .. }) | Kind::Preset(PresetMask { front, back, .. }) =
            &mut self.0
        {
            change(front, back);
        }
        self.taking(option)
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
    pub fn width(mut self, width: usize) -> Result<Self, Error> {
        if let Kind::Keep(keep) = &mut self.0 {
            keep.width = Some(width);
        }
        self.taking(Word::Width)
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
            | Kind::Preset(PresetMask { symbol: current, .. })
            | Kind::Scan(Scan { symbol: current, .. }) => *current = symbol,
            #[cfg(feature = "pattern")]
            Kind::Pattern(_) => return self.with_pattern(Word::Mask, |spec| spec.symbol = symbol),
            Kind::Fixed(_) => {}
        }
        self.taking(Word::Mask)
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
            Kind::Pattern(_) => self.with_pattern(Word::Replace, |spec| spec.template = Some(text)),
            _ => self.taking(Word::Replace),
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
        self.with_pattern(Word::Group, |spec| spec.group = Group::Number(number))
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
        self.with_pattern(Word::Group, |spec| spec.group = Group::Name(name.to_owned().into()))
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
        self.with_pattern(Word::NoMatch, |spec| spec.keep_unmatched = true)
    }

    fn with_pattern(
        self,
        option: Word,
        change: impl FnOnce(&mut PatternSpec),
    ) -> Result<Self, Error> {
        let Kind::Pattern(pattern) = &self.0 else {
            return self.taking(option);
        };
        let mut spec = pattern.spec().clone();
        change(&mut spec);
        spec.given().check().map_err(refused)?;
        Pattern::compile(spec).map(|pattern| Self(Kind::Pattern(pattern)))
    }
}
