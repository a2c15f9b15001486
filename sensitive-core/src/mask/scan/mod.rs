//! `scan`: finds personal data and secrets inside free text.
//!
//! One pass looks for the few bytes that every find of a kind must hold, and only there does a
//! detector look closer. Each detector either reads a bounded stretch or never reads the same bytes
//! again, so the time is linear on any input.

mod card;
mod cues;
mod email;
mod iban;
mod ip;
mod phone;
mod private_key;
mod surroundings;
mod token;
mod url;

use std::ops::Range;

use sensitive_internals::words::{DETECTORS, Detector, DetectorSet, Preset};

use self::cues::{Cue, Cues};
use super::Buffer;
use super::presets::{self, HIDDEN_WIDTH, PresetMask, has_run};

/// Some detectors, and the symbol that masks their finds.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Scan {
    pub(super) detectors: DetectorSet,
    pub(super) symbol: char,
    cues: Cues,
}

struct Find {
    span: Range<usize>,
    masking: Masking,
}

#[derive(Clone, Copy)]
enum Masking {
    Preset(Preset),
    /// An address, with the length of its name.
    Email(usize),
    Whole,
}

/// One text being searched.
struct Search<'a> {
    text: &'a str,
    /// For each detector, the offset before which it has nothing more to look at.
    examined: [usize; DETECTORS.len()],
    /// The finds before the last: in order, and never overlapping.
    earlier: Vec<Find>,
    /// It is kept apart so that a text with one find needs no allocation.
    last: Option<Find>,
}

impl Scan {
    pub(super) const fn new(detectors: DetectorSet, symbol: char) -> Self {
        Self { detectors, symbol, cues: Cues::of(detectors) }
    }

    pub(super) fn write(&self, text: &str, out: &mut Buffer) {
        let mut written = 0;
        self.each_find(text, &mut |span, masked| {
            out.push_str(&text[written..span.start]);
            out.push_str(masked);
            written = span.end;
        });
        out.push_str(&text[written..]);
    }

    #[inline]
    pub(super) fn may_find(&self, text: &str) -> bool {
        self.cues.is_any_in(text)
    }

    /// Gives each find, in order, with its masked form.
    pub(super) fn each_find(&self, text: &str, visit: &mut dyn FnMut(Range<usize>, &str)) {
        let mut search =
            Search { text, examined: [0; DETECTORS.len()], earlier: Vec::new(), last: None };
        self.cues.each_in(text, &mut |cue, start| search.examine(cue, start));
        for find in search.earlier.iter().chain(&search.last) {
            self.mask(text, find, visit);
        }
    }

    #[inline(never)]
    fn mask(&self, text: &str, find: &Find, visit: &mut dyn FnMut(Range<usize>, &str)) {
        let (found, mut masked) = (&text[find.span.clone()], Buffer::new());
        match find.masking {
            Masking::Preset(preset) => {
                PresetMask::new(preset, self.symbol).write(found, &mut masked)
            }
            Masking::Email(name) => {
                presets::email::write_split(found, name, self.symbol, &mut masked)
            }
            Masking::Whole => masked.repeat(self.symbol, HIDDEN_WIDTH),
        }
        visit(find.span.clone(), masked.as_str());
    }

    /// Whether `text` holds what looks like a masked find.
    pub(super) fn recognizes(&self, text: &str) -> bool {
        has_run(text, self.symbol, HIDDEN_WIDTH)
            || presets::ip::recognizes(text, self.symbol)
            || text
                .split('+')
                .skip(1)
                .any(|rest| rest.trim_start_matches('(').starts_with(self.symbol))
    }
}

impl Search<'_> {
    /// Looks closer at a cue whose first byte is at `start`.
    #[inline(never)]
    fn examine(&mut self, cue: Cue, start: usize) {
        let (text, detector) = (self.text, cue.detector());
        let examined = &mut self.examined[detector as usize];
        if start < *examined {
            return;
        }
        let masked_as = |preset| move |span| Find { span, masking: Masking::Preset(preset) };
        let whole = |span| Find { span, masking: Masking::Whole };
        let find = match cue {
            Cue::AtSign => email::find(text, start..start + 1, examined),
            Cue::EncodedAtSign => email::find(text, start..start + 3, examined),
            Cue::CardDigits => card::find(text, start).map(masked_as(Preset::Card)),
            Cue::CardGroup => card::find_from_group(text, start).map(masked_as(Preset::Card)),
            Cue::Country => iban::find(text, start).map(masked_as(Preset::IdNumber)),
            Cue::Plus => phone::find(text, start).map(masked_as(Preset::Phone)),
            Cue::JsonInBase64 => token::find_jwt(text, start, examined).map(whole),
            Cue::Scheme => token::find_credentials(text, start, examined).map(whole),
            Cue::Slashes => url::find(text, start).map(whole),
            Cue::Armour => private_key::find(text, start).map(whole),
            Cue::Address => ip::find(text, start, examined).map(masked_as(Preset::Ip)),
        };
        if let Some(find) = find {
            self.keep(detector, find);
        }
    }

    fn keep(&mut self, detector: Detector, find: Find) {
        let end = find.span.end;
        let mut skip = |detector: Detector, to: usize| {
            let examined = &mut self.examined[detector as usize];
            *examined = to.max(*examined);
        };
        match detector {
            // An address may be a part of the next one.
            Detector::Email => {}
            // What follows the password would read as an address.
            Detector::Url => skip(Detector::Email, end + 1),
            Detector::Iban => {
                [Detector::Iban, Detector::Card].into_iter().for_each(|d| skip(d, end))
            }
            _ => skip(detector, end),
        }
        match self.last.take() {
            None => self.last = Some(find),
            Some(last) => {
                self.earlier.push(last);
                insert(find, &mut self.earlier);
                self.last = self.earlier.pop();
            }
        }
    }
}

/// Finds that overlap become one that is hidden whole: what one preset shows, the other may be
/// meant to hide.
#[inline(never)]
fn insert(mut find: Find, finds: &mut Vec<Find>) {
    let first = finds.partition_point(|other| other.span.end <= find.span.start);
    let overlapping =
        finds[first..].iter().take_while(|other| other.span.start < find.span.end).count();
    for other in finds.drain(first..first + overlapping) {
        let span = other.span.start.min(find.span.start)..other.span.end.max(find.span.end);
        find = Find { span, masking: Masking::Whole };
    }
    finds.insert(first, find);
}
