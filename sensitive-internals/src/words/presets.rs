//! The table of presets. A new one needs a row here, and its code in core's `mask/presets`.

/// How a preset that takes `keep_front` and `keep_back` treats them.
#[derive(Clone, Copy, Debug)]
pub struct Ends {
    /// The default of `keep_back`. That of `keep_front` is 0.
    pub back: usize,
    /// The most that may be shown, if there is a limit.
    pub limit: Option<Limit>,
}

/// The most that a preset may show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    /// The highest `keep_front`.
    pub front: usize,
    /// The highest `keep_back`.
    pub back: usize,
    /// What sets the limit.
    pub source: &'static str,
}

const LAST_FOUR: Ends = Ends { back: 4, limit: None };
const PCI: Ends =
    Ends { limit: Some(Limit { front: 8, back: 4, source: "PCI DSS 3.4.1" }), ..LAST_FOUR };

macro_rules! presets {
    ($($variant:ident = $word:literal, $ends:expr;)*) => {
        /// A mask for one kind of value. Each takes `mask`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Preset {
            $(#[doc = $word] $variant,)*
        }

        impl Preset {
            /// Every preset, each at the place that `preset as usize` gives.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The word that asks for it.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }

            /// `None` if it takes neither `keep_front` nor `keep_back`.
            pub const fn ends(self) -> Option<Ends> {
                match self {
                    $(Self::$variant => $ends,)*
                }
            }
        }
    };
}

presets! {
    Email = "email", None;
    Name = "name", None;
    Phone = "phone", Some(LAST_FOUR);
    Card = "card", Some(PCI);
    IdNumber = "id_number", Some(LAST_FOUR);
    Ip = "ip", None;
    Url = "url", None;
}
