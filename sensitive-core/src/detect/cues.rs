//! The short byte sequences that wake a detector, all matched at once.
//!
//! This is the shift-and method: each byte of each sequence has one bit of a `u64`, which is set
//! while the text so far ends in that sequence up to that byte. It costs one table look-up for each
//! byte and nothing to start, which counts, since most strings in a log are short.

use sensitive_internals::words::{Detector, DetectorSet};

#[derive(Clone, Copy)]
pub(super) enum Cue {
    AtSign,
    EncodedAtSign,
    CardDigits,
    /// Four digits, and then a space or a dash that is not ASCII.
    CardGroup,
    Country,
    Plus,
    JsonInBase64,
    /// The end of `Bearer` or `Basic`.
    Scheme,
    Slashes,
    Armour,
    Address,
}

impl Cue {
    pub(super) const fn detector(self) -> Detector {
        match self {
            Self::AtSign | Self::EncodedAtSign => Detector::Email,
            Self::CardDigits | Self::CardGroup => Detector::Card,
            Self::Country => Detector::Iban,
            Self::Plus => Detector::Phone,
            Self::JsonInBase64 | Self::Scheme => Detector::Token,
            Self::Slashes => Detector::Url,
            Self::Armour => Detector::PrivateKey,
            Self::Address => Detector::Ip,
        }
    }
}

/// The bytes that may stand at one place in a sequence, as pairs of a lowest and a highest.
type Class = &'static [u8];

const DIGIT: Class = b"09";
const ISSUER: Class = b"19";
const DIGIT_OR_GAP: Class = b"09  -.";
const UPPER: Class = b"AZ";
const LOWER: Class = b"az";
/// Anything but an ASCII letter or digit. The start of the text counts too.
const BOUNDARY: Class = b"\x00/:@[`{\xff";

const SEQUENCES: &[(Cue, &[Class])] = &[
    // This is first so that its boundary has the lowest bit.
    (Cue::Country, &[BOUNDARY, LOWER, LOWER, DIGIT, DIGIT]),
    (Cue::Country, &[UPPER, UPPER, DIGIT, DIGIT]),
    (Cue::AtSign, &[b"@@"]),
    (Cue::EncodedAtSign, &[b"%%", b"44", b"00"]),
    (
        Cue::CardDigits,
        &[
            ISSUER,
            DIGIT,
            DIGIT,
            DIGIT,
            DIGIT_OR_GAP,
            DIGIT,
            DIGIT_OR_GAP,
            DIGIT,
            DIGIT,
            DIGIT_OR_GAP,
        ],
    ),
    (Cue::CardGroup, &[DIGIT, DIGIT, DIGIT, DIGIT, b"\xc2\xc2\xe2\xe3\xef\xef"]),
    // The last two bytes of an Arabic, Persian, Devanagari, Bengali, Thai or full-width digit.
    (
        Cue::CardDigits,
        &[b"\xd9\xd9\xdb\xdb\xa5\xa5\xa7\xa7\xb9\xb9\xbc\xbc", b"\x92\x99\xa2\xaf\xb2\xb9"],
    ),
    (Cue::Plus, &[b"++"]),
    (Cue::JsonInBase64, &[b"ee", b"yy", b"JJ"]),
    (Cue::Scheme, &[b"rrRR", b"eeEE", b"rrRR", b"  "]),
    (Cue::Scheme, &[b"ssSS", b"iiII", b"ccCC", b"  "]),
    (Cue::Slashes, &[b"//", b"//"]),
    (Cue::Armour, &[b"--", b"--", b"BB"]),
    (Cue::Address, &[b"0:afAF", b"..::"]),
];

/// The state before any byte, in which the first sequence has seen its boundary.
const START: u64 = 1;

struct Tables {
    /// For each byte, the places that it may stand at.
    places: [u64; 256],
    /// The first place of each sequence.
    firsts: u64,
    /// For the last place of a sequence, its cue and how far back that starts.
    ends: [(Cue, u8); 64],
}

static TABLES: Tables = {
    let mut tables = Tables { places: [0; 256], firsts: 0, ends: [(Cue::AtSign, 0); 64] };
    let (mut sequence, mut bit) = (0, 0);
    while sequence < SEQUENCES.len() {
        let (cue, classes) = SEQUENCES[sequence];
        tables.firsts |= 1 << bit;
        let mut place = 0;
        while place < classes.len() {
            let mut pairs = classes[place];
            while let [lowest, highest, rest @ ..] = pairs {
                let mut byte = *lowest as usize;
                while byte <= *highest as usize {
                    tables.places[byte] |= 1 << (bit + place);
                    byte += 1;
                }
                pairs = rest;
            }
            place += 1;
        }
        let has_boundary = sequence == 0;
        tables.ends[bit + place - 1] = (cue, place as u8 - 1 - has_boundary as u8);
        // A spare bit between sequences lets one addition both shift the state and start them all.
        (sequence, bit) = (sequence + 1, bit + place + 1);
    }
    tables
};

/// The last places of the sequences that some detectors need.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cues(u64);

impl Cues {
    pub(super) const fn of(detectors: DetectorSet) -> Self {
        let (mut ends, mut sequence, mut bit) = (0, 0, 0);
        while sequence < SEQUENCES.len() {
            let (cue, classes) = SEQUENCES[sequence];
            if detectors.has(cue.detector()) {
                ends |= 1 << (bit + classes.len() - 1);
            }
            (sequence, bit) = (sequence + 1, bit + classes.len() + 1);
        }
        Self(ends)
    }

    /// Whether `text` holds a cue. Most texts do not, and this is all that is done with them.
    pub(super) fn is_any_in(self, text: &str) -> bool {
        let (mut state, mut seen) = (START, 0);
        let mut is_in = |piece: &[u8]| {
            for &byte in piece {
                state = advance(state, byte);
                seen |= state;
            }
            seen & self.0 != 0
        };
        let (pieces, rest) = text.as_bytes().as_chunks::<8>();
        pieces.iter().any(|piece| is_in(piece)) || is_in(rest)
    }

    /// Gives each cue in `text`, with the offset of its first byte.
    #[inline]
    pub(super) fn each_in(self, text: &str, see: &mut dyn FnMut(Cue, usize)) {
        let mut state = START;
        let mut step = |at: usize, byte: u8| {
            state = advance(state, byte);
            if state & self.0 != 0 {
                report(state & self.0, at, see);
            }
        };
        // Counting bytes one by one would be a third of the work.
        let (chunks, rest) = text.as_bytes().as_chunks::<4>();
        for (start, chunk) in (0..).step_by(4).zip(chunks) {
            (0..4).for_each(|offset| step(start + offset, chunk[offset]));
        }
        (text.len() - rest.len()..).zip(rest).for_each(|(at, &byte)| step(at, byte));
    }
}

#[inline(always)]
fn advance(state: u64, byte: u8) -> u64 {
    ((state << 1) + TABLES.firsts) & TABLES.places[usize::from(byte)]
}

/// Gives the cues whose last places are in `ended`, and whose last byte is at `at`.
#[cold]
fn report(mut ended: u64, at: usize, see: &mut dyn FnMut(Cue, usize)) {
    while ended != 0 {
        let (cue, back) = TABLES.ends[ended.trailing_zeros() as usize];
        see(cue, at - usize::from(back));
        ended &= ended - 1;
    }
}
