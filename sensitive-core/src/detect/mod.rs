//! Finds personal data and secrets in free text, by their own shape. Nothing here masks them.
//!
//! One pass looks for the few bytes that every find of a kind must hold, and only there does a
//! detector look closer. Each detector either reads a bounded stretch or never reads the same bytes
//! again, so the time is linear on any input.

mod card;
pub(crate) mod characters;
mod cues;
mod email;
mod iban;
mod ip;
mod phone;
mod private_key;
mod surroundings;
mod token;
mod url;
pub(crate) mod url_parts;

use std::ops::Range;

use sensitive_internals::words::{DETECTORS, Detector, DetectorSet};

use self::cues::{Cue, Cues};

/// Some detectors, ready to search with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Detectors {
    set: DetectorSet,
    cues: Cues,
}

pub(crate) struct Find {
    pub(crate) span: Range<usize>,
    pub(crate) kind: Found,
}

/// What a find is, as far as that matters to its mask.
#[derive(Clone, Copy)]
pub(crate) enum Found {
    Email {
        name_length: usize,
    },
    Card,
    Iban,
    Phone,
    Ip,
    /// No part of it may show.
    Secret,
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

impl Detectors {
    pub(crate) const fn new(set: DetectorSet) -> Self {
        Self { set, cues: Cues::of(set) }
    }

    pub(crate) fn has(self, detector: Detector) -> bool {
        self.set.has(detector)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self::new(DetectorSet(self.set.0 | other.set.0))
    }

    /// A quick test that rules out most texts with no find.
    #[inline]
    pub(crate) fn may_find(self, text: &str) -> bool {
        self.cues.is_any_in(text)
    }

    /// The finds, in order and never overlapping. `name` is the field that holds the text.
    pub(crate) fn finds(self, text: &str, _name: Option<&str>) -> impl Iterator<Item = Find> {
        let mut search =
            Search { text, examined: [0; DETECTORS.len()], earlier: Vec::new(), last: None };
        self.cues.each_in(text, &mut |cue, start| search.examine(cue, start));
        search.earlier.into_iter().chain(search.last)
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
        let of = |kind| move |span| Find { span, kind };
        let find = match cue {
            Cue::AtSign => email::find(text, start..start + 1, examined),
            Cue::EncodedAtSign => email::find(text, start..start + 3, examined),
            Cue::CardDigits => card::find(text, start).map(of(Found::Card)),
            Cue::CardGroup => card::find_from_group(text, start).map(of(Found::Card)),
            Cue::Country => iban::find(text, start).map(of(Found::Iban)),
            Cue::Plus => phone::find(text, start).map(of(Found::Phone)),
            Cue::JsonInBase64 => token::find_jwt(text, start, examined).map(of(Found::Secret)),
            Cue::Scheme => token::find_credentials(text, start, examined).map(of(Found::Secret)),
            Cue::Slashes => url::find(text, start).map(of(Found::Secret)),
            Cue::Armour => private_key::find(text, start).map(of(Found::Secret)),
            Cue::Address => ip::find(text, start, examined).map(of(Found::Ip)),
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

/// Finds that overlap become one that is hidden whole: what one mask shows, the other may be
/// meant to hide.
#[inline(never)]
fn insert(mut find: Find, finds: &mut Vec<Find>) {
    let first = finds.partition_point(|other| other.span.end <= find.span.start);
    let overlapping =
        finds[first..].iter().take_while(|other| other.span.start < find.span.end).count();
    for other in finds.drain(first..first + overlapping) {
        let span = other.span.start.min(find.span.start)..other.span.end.max(find.span.end);
        find = Find { span, kind: Found::Secret };
    }
    finds.insert(first, find);
}
