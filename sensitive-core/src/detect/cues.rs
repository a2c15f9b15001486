//! The short patterns that wake a detector, all matched in one pass.
//!
//! This is the shift-and method. The patterns are laid end to end, and each of their symbols gets
//! one bit of a number, the state. A bit is set while the text so far ends with its pattern up to
//! that symbol. For `%40`:
//!
//! ```text
//! text    a   %   4   0
//! `%`     0   1   0   0
//! `4`     0   0   1   0
//! `0`     0   0   0   1   the last bit is set, so the pattern has matched
//! ```
//!
//! It costs one table look-up for each byte and nothing to start, which counts, since most strings
//! in a log are short.

use std::array::from_fn;

use sensitive_internals::words::{Detector, DetectorSet};

/// A reason to look closer. Each has one function in a detector's file.
#[derive(Clone, Copy)]
pub(super) enum Cue {
    Login,
    AtSign,
    CardDigits,
    CardGroup,
    Country,
    Plus,
    PhoneDigits,
    SsnDigits,
    JsonInBase64,
    Scheme,
    LongWord,
    DataCentre,
    Slashes,
    Oracle,
    Armour,
    Address,
}

impl Cue {
    pub(super) const COUNT: usize = Self::Address as usize + 1;

    const fn detector(self) -> Detector {
        match self {
            Self::AtSign => Detector::Email,
            Self::CardDigits | Self::CardGroup => Detector::Card,
            Self::Country => Detector::Iban,
            Self::Plus => Detector::Phone,
            Self::PhoneDigits => Detector::NationalPhone,
            Self::SsnDigits => Detector::Ssn,
            Self::JsonInBase64 | Self::Scheme | Self::LongWord | Self::DataCentre => {
                Detector::Token
            }
            Self::Login | Self::Slashes | Self::Oracle => Detector::Url,
            Self::Armour => Detector::PrivateKey,
            Self::Address => Detector::Ip,
        }
    }
}

/// The patterns have too many symbols for one `u64`, so they are in two rows, which the processor
/// works on at once. A `u128` takes twice as long.
const ROWS: usize = 2;

/// Every find holds one of its detector's patterns. [`fits`] says what the symbols mean. Of two
/// that end at the same byte, the earlier is given first.
const PATTERNS: [&[(Cue, &str)]; ROWS] = [
    &[
        (Cue::CardDigits, "N###X#X##X"),
        (Cue::CardDigits, "YZ"),
        (Cue::CardGroup, "####S"),
        (Cue::Country, "UU##"),
        (Cue::Country, "^LL##"),
        (Cue::Plus, "+"),
        (Cue::PhoneDigits, "^0NPPPPPPPP"), // 020 7946 0958
        (Cue::PhoneDigits, "^##PGP##PPP"), // 415-555-0123, and (11) 91234-5678
        (Cue::SsnDigits, "^###X##X##"),
        (Cue::Address, "HC"),
    ],
    &[
        (Cue::Login, "@"),
        (Cue::AtSign, "@"),
        (Cue::AtSign, "%40"),
        (Cue::JsonInBase64, "eyj"),
        (Cue::Scheme, "rer "), // Bearer
        (Cue::Scheme, "sic "), // Basic
        (Cue::LongWord, "KWWWWWWWWWWWWWWWWWWW"),
        (Cue::DataCentre, "-us#"),
        (Cue::Slashes, "//"),
        (Cue::Oracle, "cle:"),
        (Cue::Armour, "--b"), // -----BEGIN
    ],
];

/// Whether `byte` may stand where a pattern has `symbol`.
const fn fits(symbol: u8, byte: u8) -> bool {
    match symbol {
        // The edge before a word. The start of the text is one too.
        b'^' => !byte.is_ascii_alphanumeric(),
        b'#' => byte.is_ascii_digit(),
        b'N' => matches!(byte, b'1'..=b'9'),
        b'U' => byte.is_ascii_uppercase(),
        b'L' => byte.is_ascii_lowercase(),
        // The parts of a number that is written in groups.
        b'X' => matches!(byte, b'0'..=b'9' | b' ' | b'-' | b'.'),
        b'G' => matches!(byte, b' ' | b'-' | b'.' | b'/' | b')'),
        b'P' => byte.is_ascii_digit() || fits(b'G', byte),
        // The first byte of a space or a dash that is not ASCII.
        b'S' => matches!(byte, 0xc2 | 0xe2 | 0xe3 | 0xef),
        // The last two bytes of an Arabic, Persian, Devanagari, Bengali, Thai or full-width digit.
        b'Y' => matches!(byte, 0xd9 | 0xdb | 0xa5 | 0xa7 | 0xb9 | 0xbc),
        b'Z' => matches!(byte, 0x92..=0x99 | 0xa2..=0xaf | 0xb2..=0xb9),
        // A vendor's prefix has a letter that UUIDs and digests lack.
        b'K' => matches!(byte, b'g'..=b'z' | b'A'..=b'Z'),
        b'W' => super::vendor::is_token_part(byte),
        // The end of a group in an IP address, and the mark after it.
        b'H' => byte.is_ascii_hexdigit() || byte == b':',
        b'C' => matches!(byte, b'.' | b':'),
        // Any other symbol is itself, in either case.
        _ => byte.to_ascii_lowercase() == symbol,
    }
}

/// For each row, one bit for each symbol of each pattern.
type Bits = [u64; ROWS];

struct Tables {
    /// For each byte, the symbols that it fits.
    fitting: [Bits; 256],
    /// The first symbol of each pattern.
    firsts: Bits,
    /// The state before any byte, in which each `^` has matched.
    start: Bits,
    /// For the last symbol of a pattern, its cue and how many bytes back it starts, after any `^`.
    ends: [[Option<(Cue, usize)>; u64::BITS as usize]; ROWS],
}

// A constant cannot use `for`, hence the `while` loops here and below.
static TABLES: Tables = {
    let (none, ends) = ([0; ROWS], [[None; u64::BITS as usize]; ROWS]);
    let mut tables = Tables { fitting: [none; 256], firsts: none, start: none, ends };
    let mut row = 0;
    while row < ROWS {
        let (mut patterns, mut bit) = (PATTERNS[row], 0);
        while let [(cue, pattern), later @ ..] = patterns {
            tables.add(row, bit, *cue, pattern.as_bytes());
            (patterns, bit) = (later, bit + pattern.len());
        }
        row += 1;
    }
    tables
};

impl Tables {
    /// Gives the symbols of `pattern` the bits from `first` on.
    const fn add(&mut self, row: usize, first: usize, cue: Cue, pattern: &[u8]) {
        let has_edge = pattern[0] == b'^';
        let last = pattern.len() - 1;
        self.firsts[row] |= 1 << first;
        self.start[row] |= (has_edge as u64) << first;
        self.ends[row][first + last] = Some((cue, last - has_edge as usize));

        let mut place = 0;
        while place <= last {
            let mut byte = 0;
            while byte < self.fitting.len() {
                self.fitting[byte][row] |=
                    (fits(pattern[place], byte as u8) as u64) << (first + place);
                byte += 1;
            }
            place += 1;
        }
    }
}

/// The state after each byte of `text`.
fn states(text: &str) -> impl Iterator<Item = Bits> {
    let mut state = TABLES.start;
    text.bytes().map(move |byte| {
        // Every match so far moves on one symbol, and a new one starts. Those that fit live on.
        let fitting = &TABLES.fitting[usize::from(byte)];
        state = from_fn(|row| (state[row] << 1 | TABLES.firsts[row]) & fitting[row]);
        state
    })
}

/// The cues of some detectors, as the last symbols of their patterns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cues(Bits);

impl Cues {
    pub(super) const fn of(detectors: DetectorSet) -> Self {
        let (mut lasts, mut row) = ([0; ROWS], 0);
        while row < ROWS {
            let (mut patterns, mut bit) = (PATTERNS[row], 0);
            while let [(cue, pattern), later @ ..] = patterns {
                (patterns, bit) = (later, bit + pattern.len());
                lasts[row] |= (detectors.has(cue.detector()) as u64) << (bit - 1);
            }
            row += 1;
        }
        Self(lasts)
    }

    /// Whether `text` holds a cue. Most texts do not, and this is all that is done with them.
    pub(super) fn is_any_in(&self, text: &str) -> bool {
        let seen =
            states(text).fold([0; ROWS], |seen, state| from_fn(|row| seen[row] | state[row]));
        self.matched(seen) != [0; ROWS]
    }

    /// Gives each cue in `text`, with the offset of its first byte.
    pub(super) fn each_in(&self, text: &str, mut see: impl FnMut(Cue, usize)) {
        for (at, state) in states(text).enumerate() {
            for (mut matched, ends) in self.matched(state).into_iter().zip(&TABLES.ends) {
                while matched != 0 {
                    if let Some((cue, back)) = ends[matched.trailing_zeros() as usize] {
                        see(cue, at - back);
                    }
                    // Clears the lowest bit.
                    matched &= matched - 1;
                }
            }
        }
    }

    fn matched(&self, state: Bits) -> Bits {
        from_fn(|row| state[row] & self.0[row])
    }
}
