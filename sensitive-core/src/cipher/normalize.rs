//! What an index's options make of a text. It is part of the stored formats, so its tables do not
//! follow later versions of Unicode.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug)]
pub(super) struct Options {
    pub(super) ignore_case: bool,
    pub(super) digits: bool,
    pub(super) last: Option<usize>,
}

/// How a sigma beside [`PHARYNGEAL`] is lowered. That depends on whether the letter has case.
#[derive(Clone, Copy)]
pub(super) enum Unicode {
    /// It has, as in Rust 1.89.
    Before17,
    /// It has none. Indexes are written so, whatever the compiler.
    Since17,
}

pub(super) const PHARYNGEAL: char = '\u{295}';

impl Options {
    /// The steps have one order, however the options were chained.
    pub(super) fn apply(self, text: &str, unicode: Unicode) -> Cow<'_, str> {
        let mut text = Cow::Borrowed(text);
        if self.ignore_case {
            text = lower_case(text.trim_matches(is_white_space), unicode).into();
        }
        if self.digits {
            text = text.chars().filter_map(ascii_digit).collect();
        }
        match self.last.and_then(|count| text.char_indices().nth_back(count.checked_sub(1)?)) {
            Some((start, _)) => text[start..].to_owned().into(),
            None => text,
        }
    }
}

fn is_white_space(c: char) -> bool {
    matches!(
        u32::from(c),
        0x9..=0xd | 0x20 | 0x85 | 0xa0 | 0x1680 | 0x2000..=0x200a | 0x2028 | 0x2029 | 0x202f | 0x205f | 0x3000
    )
}

fn lower_case(text: &str, unicode: Unicode) -> String {
    // Composing changes no ASCII, and took a tenth of the time of a job over a table.
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let text: String = text.nfc().collect();
    if !text.contains(PHARYNGEAL) {
        return text.to_lowercase();
    }
    // A stand-in has case, or has none, in every version. Each is its own lower case.
    let stand_in = match unicode {
        Unicode::Before17 => "a",
        Unicode::Since17 => "0",
    };
    let lowered = text.replace(PHARYNGEAL, stand_in).to_lowercase();
    let places = text.chars().flat_map(char::to_lowercase);
    lowered.chars().zip(places).map(|(c, own)| if own == PHARYNGEAL { own } else { c }).collect()
}

/// The zero of each run of ten decimal digits in Unicode 14.
#[rustfmt::skip]
const ZEROS: [u32; 66] = [
    0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6,
    0xc66, 0xce6, 0xd66, 0xde6, 0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0,
    0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90, 0x1b50, 0x1bb0, 0x1c40, 0x1c50, 0xa620,
    0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10, 0x104a0, 0x10d30, 0x11066,
    0x110f0, 0x11136, 0x111d0, 0x112f0, 0x11450, 0x114d0, 0x11650, 0x116c0, 0x11730, 0x118e0,
    0x11950, 0x11c50, 0x11d50, 0x11da0, 0x16a60, 0x16ac0, 0x16b50, 0x1d7ce, 0x1d7d8, 0x1d7e2,
    0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e950, 0x1fbf0,
];

fn ascii_digit(c: char) -> Option<char> {
    let run = ZEROS.partition_point(|&zero| zero <= c.into()).checked_sub(1)?;
    char::from_digit(u32::from(c) - ZEROS[run], 10)
}
