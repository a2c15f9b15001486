//! The table of words: how each is spelled, and where it can be written.

use std::fmt;

use super::Preset;

/// Where a rule is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// `#[sensitive(...)]` on a field.
    Attribute,
    /// A rules file.
    File,
}

macro_rules! words {
    ($($variant:ident = $word:literal $(only in $place:ident)?;)*) => {
        /// A rule's name, or one of its options.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Word {
            /// `email`, `card` and their like.
            Preset(Preset),
            $(#[doc = $word] $variant,)*
        }

        impl Word {
            /// How it is spelled.
            pub const fn name(self) -> &'static str {
                match self {
                    Self::Preset(preset) => preset.name(),
                    $(Self::$variant => $word,)*
                }
            }

            /// Every word that can be written in `place`.
            pub fn all_in(place: Place) -> impl Iterator<Item = Self> {
                let others = [$((Self::$variant, true $(&& place == Place::$place)?)),*];
                let others = others.into_iter().filter_map(|(word, is_in)| is_in.then_some(word));
                Preset::ALL.iter().copied().map(Self::Preset).chain(others)
            }
        }
    };
}

words! {
    Redact = "redact" only in File;
    Mask = "mask";
    KeepFront = "keep_front";
    KeepBack = "keep_back";
    Width = "width";
    Replace = "replace";
    Pattern = "pattern";
    Group = "group";
    NoMatch = "no_match";
    Scan = "scan";
    Round = "round";
    Hash = "hash";
    MapKeys = "map_keys";
    Omit = "omit";
    With = "with" only in Attribute;
    Encrypt = "encrypt" only in File;
    LogOnly = "log_only" only in Attribute;
    Reveal = "reveal" only in Attribute;
    RejectMasked = "reject_masked" only in Attribute;
    Required = "required" only in File;
    Public = "public";
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
