//! Which rule a list of words asks for, and which options that rule takes.

use std::ops::RangeInclusive;

use super::{Preset, Refusal, Word};

pub(super) const WIDTHS: RangeInclusive<usize> = 1..=128;

/// The kind of rule that some words ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// `****`, or the value of `replace`, for the whole value.
    Fixed,
    /// `mask`, `keep_front`, `keep_back` or `width`, with no other rule.
    Keep,
    /// `email`, `card` and their like.
    Preset(Preset),
    /// `pattern`.
    Pattern,
    /// `pattern` with `replace`.
    Template,
    /// `pattern` with `hash`.
    HashedPattern,
    /// `scan`.
    Scan,
    /// `scan` with `hash`.
    HashedScan,
    /// `round`.
    Round,
    /// `hash` alone.
    Hash,
    /// `omit`.
    Omit,
    /// `with`.
    With,
    /// `encrypt`.
    Encrypt,
    /// `public`.
    Public,
}

impl Rule {
    /// Whether the rule takes `word`, beside the word that chose it.
    fn takes(self, word: Word) -> bool {
        let writes_text = !matches!(self, Self::Round | Self::Omit | Self::Encrypt | Self::Public);
        match word {
            Word::Mask => matches!(self, Self::Keep | Self::Preset(_) | Self::Pattern | Self::Scan),
            Word::KeepFront | Word::KeepBack => match self {
                Self::Preset(preset) => preset.ends().is_some(),
                _ => self == Self::Keep,
            },
            Word::Width => self == Self::Keep,
            Word::Replace => matches!(self, Self::Fixed | Self::Template),
            Word::Group => matches!(self, Self::Pattern | Self::HashedPattern),
            Word::NoMatch => matches!(self, Self::Pattern | Self::Template | Self::HashedPattern),
            Word::Hash => matches!(self, Self::HashedPattern | Self::HashedScan),
            Word::MapKeys => writes_text,
            // The others' output cannot be told from a real value.
            Word::RejectMasked => writes_text && self != Self::With,
            Word::LogOnly | Word::Reveal => self != Self::Public,
            Word::Required => true,
            _ => false,
        }
    }
}

/// A rule as its author wrote it, with the values that have limits.
#[derive(Clone, Debug, Default)]
pub struct Given {
    /// In the order written, each once.
    pub words: Vec<Word>,
    /// The value of `keep_front`.
    pub keep_front: Option<usize>,
    /// The value of `keep_back`.
    pub keep_back: Option<usize>,
    /// The value of `width`.
    pub width: Option<usize>,
    /// Whether the value of `replace` is a number, a bool or null.
    pub typed_replace: bool,
}

impl Given {
    /// Whether `word` was written.
    pub fn has(&self, word: Word) -> bool {
        self.words.contains(&word)
    }

    /// The rule that the words ask for, whether or not they all go together.
    pub fn rule(&self) -> Rule {
        self.chosen().map_or(Rule::Fixed, |(rule, _)| rule)
    }

    /// The rule, with the word that chose it. A word that is only a rule outranks one that is also
    /// an option.
    fn chosen(&self) -> Option<(Rule, Word)> {
        let first = |rule_of: &dyn Fn(Word) -> Option<Rule>| {
            self.words.iter().find_map(|&word| Some((rule_of(word)?, word)))
        };
        first(&|word| match word {
            Word::Redact => Some(Rule::Fixed),
            Word::Preset(preset) => Some(Rule::Preset(preset)),
            Word::Pattern if self.has(Word::Hash) => Some(Rule::HashedPattern),
            Word::Pattern if self.has(Word::Replace) => Some(Rule::Template),
            Word::Pattern => Some(Rule::Pattern),
            Word::Scan if self.has(Word::Hash) => Some(Rule::HashedScan),
            Word::Scan => Some(Rule::Scan),
            Word::Hash if !self.has(Word::Pattern) && !self.has(Word::Scan) => Some(Rule::Hash),
            Word::Round => Some(Rule::Round),
            Word::Omit => Some(Rule::Omit),
            Word::With => Some(Rule::With),
            Word::Encrypt => Some(Rule::Encrypt),
            Word::Public => Some(Rule::Public),
            _ => None,
        })
        .or_else(|| {
            first(&|word| match word {
                Word::Replace => Some(Rule::Fixed),
                Word::Mask | Word::KeepFront | Word::KeepBack | Word::Width => Some(Rule::Keep),
                _ => None,
            })
        })
    }

    /// The rule, if every word goes with it and every value is within its limits.
    ///
    /// # Errors
    ///
    /// The first mistake.
    pub fn check(&self) -> Result<Rule, Refusal> {
        let (rule, chooser) = (self.rule(), self.chosen().map(|(_, word)| word));
        if let Some(&word) =
            self.words.iter().find(|&&word| Some(word) != chooser && !rule.takes(word))
        {
            let is_for_patterns = matches!(word, Word::Group | Word::NoMatch);
            let with = match (rule, word) {
                _ if is_for_patterns && !self.has(Word::Pattern) => None,
                (Rule::Template, Word::Mask | Word::Group) => Some(Word::Replace),
                (Rule::HashedPattern | Rule::HashedScan, Word::Mask | Word::Replace) => {
                    Some(Word::Hash)
                }
                _ => chooser,
            };
            return Err(
                with.map_or(Refusal::NeedsPattern(word), |with| Refusal::Clash { word, with })
            );
        }
        self.check_values(rule).map(|()| rule)
    }

    fn check_values(&self, rule: Rule) -> Result<(), Refusal> {
        if self.width.is_some_and(|width| !WIDTHS.contains(&width)) {
            return Err(Refusal::Width);
        }
        let mut need_text = [Word::Pattern, Word::MapKeys, Word::RejectMasked].into_iter();
        if let Some(word) = need_text.find(|&word| self.typed_replace && self.has(word)) {
            return Err(Refusal::NeedsText(word));
        }
        if let Rule::Preset(preset) = rule
            && let Some(limit) = preset.ends().and_then(|ends| ends.limit)
        {
            for (word, count, most) in [
                (Word::KeepFront, self.keep_front, limit.front),
                (Word::KeepBack, self.keep_back, limit.back),
            ] {
                if count > Some(most) {
                    return Err(Refusal::ShowsTooMuch { word, most, preset, limit });
                }
            }
        }
        Ok(())
    }
}
