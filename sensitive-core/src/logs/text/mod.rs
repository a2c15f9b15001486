//! Rules on free text, which goes one way through four stages: [`decode`], [`syntaxes`], [`names`]
//! and [`detectors`]. JSON inside the text is left to the JSON pass.

mod decode;
mod detectors;
mod edits;
mod marks;
mod names;
mod private_key;
mod stray_bytes;
mod syntaxes;

use std::ops::Range;

use self::decode::Readings;
pub(crate) use self::decode::shared_ends;
use self::edits::Edit;
use self::marks::Marks;
use self::names::{Judge, Named};
pub(crate) use self::stray_bytes::with_stray_bytes;
use self::syntaxes::blocks::{self, Block};
use super::json::in_text;
use crate::error::Error;
use crate::mask::{Buffer, Detector, REDACTED};
use crate::rules::claim::Reach;
use crate::rules::path_rule::Action;
use crate::rules::shapes::Sample;
use crate::rules::table::Table;
use crate::rules::tracker::{InText, Tracker};
use crate::ser::leaf::Leaf;
use crate::ser::text_rule::Searches;

/// How a text is to be read.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) reach: Reach,
    pub(crate) searches: Option<&'a Searches>,
    /// The member that holds it.
    pub(crate) name: Option<&'a str>,
    /// How many strings, each holding JSON, it is inside.
    pub(crate) embeddings: u8,
}

/// What one line of text says about the next.
#[derive(Clone, Default)]
pub(crate) struct Sequel {
    block: Option<Block>,
    is_in_private_key: bool,
}

impl Sequel {
    pub(crate) fn is_empty(&self) -> bool {
        self.block.is_none() && !self.is_in_private_key
    }

    /// Whether a string is worth following, though its member is not known to hold lines.
    #[inline]
    pub(crate) fn may_start_in(text: &str) -> bool {
        text.ends_with('\n') || private_key::is_armour(text)
    }
}

/// What is carried from one line of a log to the next.
#[derive(Clone, Default)]
pub(crate) struct Carry {
    /// For the lines that are text.
    pub(crate) text: Sequel,
    /// For the lines that are wrapped in JSON, as Docker's are.
    pub(crate) wrapped: Wrapped,
}

/// What the string in a member of one record says about the same member of the next.
#[derive(Clone, Default)]
pub(crate) struct Wrapped {
    pub(crate) member: String,
    pub(crate) sequel: Sequel,
}

/// A message or a field with no name. `None` if it stays.
#[inline]
pub(crate) fn protect_loose(
    tracker: &mut Tracker<'_>,
    text: &str,
    searches: Option<&Searches>,
) -> Result<Option<String>, Error> {
    protect_line(tracker, text, searches, None)
}

/// Text that is no value of a document, with what the lines before it have left. `None` if it stays.
pub(crate) fn protect_line(
    tracker: &mut Tracker<'_>,
    text: &str,
    searches: Option<&Searches>,
    carry: Option<&mut Carry>,
) -> Result<Option<String>, Error> {
    let table = tracker.table;
    if let Some((_, row)) = table.otherwise {
        tracker.note(row);
        return Ok(Some(REDACTED.to_owned()));
    }
    let covered = under_unnamed(tracker, text)?;
    let source = Source { reach: Reach::Paths, searches, name: None, embeddings: 0 };
    let (sequel, wrapped) = carry.map(|carry| (&mut carry.text, &mut carry.wrapped)).unzip();
    let masked = run(tracker, covered.as_deref().unwrap_or(text), source, sequel, wrapped)?;
    Ok(masked.or(covered).filter(|masked| masked != text))
}

/// A string of a document, with named values and finds masked. `None` if there are none.
#[inline]
pub(crate) fn protect(
    tracker: &mut Tracker<'_>,
    text: &str,
    source: Source<'_>,
    sequel: Option<&mut Sequel>,
) -> Result<Option<String>, Error> {
    run(tracker, text, source, sequel, None)
}

/// Whether an object would be hidden whole after `label`, which is a line up to its bracket.
pub(crate) fn hides_what_follows(table: &Table, label: &str) -> bool {
    let claim = syntaxes::last_name(label).and_then(|name| table.named_in_text(name, Reach::Paths));
    claim.is_some_and(|claim| table.upholds(claim, Sample::NESTED))
}

/// The text after the masks whose paths hold nothing but `*`, if there are any.
fn under_unnamed(tracker: &mut Tracker<'_>, text: &str) -> Result<Option<String>, Error> {
    let (table, mut covered) = (tracker.table, None);
    for entry in table.unnamed.iter().map(|&id| &table.entries[id]) {
        let text = covered.as_deref().unwrap_or(text);
        covered = Some(masked(&entry.action, text).map_err(|error| error.at(entry.field()))?);
        tracker.note(entry.row);
    }
    Ok(covered)
}

/// Text cannot be restored or lose a member, so `encrypt` and `omit` hide the value.
fn masked(action: &Action, value: &str) -> Result<String, Error> {
    let Action::Mask(rule) = action else { return Ok(REDACTED.to_owned()) };
    Ok(match rule.fixed_leaf() {
        Some(Leaf::Str(fixed)) => fixed.to_owned(),
        Some(fixed) => fixed.text(&mut [0; 48]).unwrap_or("null").to_owned(),
        None => {
            let mut masked = Buffer::new();
            rule.write(value, &mut masked)?;
            masked.as_str().to_owned()
        }
    })
}

#[inline]
fn run(
    tracker: &mut Tracker<'_>,
    text: &str,
    source: Source<'_>,
    sequel: Option<&mut Sequel>,
    wrapped: Option<&mut Wrapped>,
) -> Result<Option<String>, Error> {
    let marks = Marks::of(text);
    // Most strings of a log are one word or number, and end here.
    let is_plain = sequel.is_none()
        && !syntaxes::may_find(marks)
        && ![Marks::ESCAPE, Marks::QUOTE, Marks::LINE_END].iter().any(|&mark| marks.has(mark));
    if is_plain && !source.searches.is_some_and(|searches| searches.may_find(text)) {
        return Ok(None);
    }
    Stages { tracker, source, readings: &Readings::of(text, marks) }.run(sequel, wrapped)
}

struct Stages<'a, 'r> {
    tracker: &'a mut Tracker<'r>,
    source: Source<'a>,
    readings: &'a Readings<'a>,
}

impl Stages<'_, '_> {
    fn run(
        mut self,
        mut sequel: Option<&mut Sequel>,
        wrapped: Option<&mut Wrapped>,
    ) -> Result<Option<String>, Error> {
        let text = self.readings.written();
        let may_hold_json = self.readings.marks().has(Marks::BRACKET.and(Marks::QUOTE));
        let json =
            if may_hold_json { in_text::find(text, self.source.embeddings) } else { Vec::new() };
        if !json.is_empty() {
            let earlier = sequel.as_deref().cloned();
            let edits = self.named(&json, sequel.as_deref_mut())?;
            let out = self.with_json(&json, edits, wrapped)?;
            // A pattern may reach from the text into the JSON, or over several of its strings.
            let patterns = self.source.searches.map(Searches::patterns).unwrap_or_default();
            if patterns.rewrite(&out, self.source.name)?.is_none_or(|again| again == out) {
                return Ok(Some(out).filter(|out| out != text));
            }
            sequel.iter_mut().zip(earlier).for_each(|(sequel, earlier)| **sequel = earlier);
        }
        // Names go first: a find may swallow a name, and `hash` must see the value as it was.
        match &self.named(&[], sequel)?[..] {
            [] => self.finds(self.readings),
            edits => self.edited_and_searched(0..text.len(), edits).map(Some),
        }
    }

    /// The merged edits that hide what the syntaxes find outside `json`.
    fn named(
        &mut self,
        json: &[Range<usize>],
        sequel: Option<&mut Sequel>,
    ) -> Result<Vec<Edit>, Error> {
        let (table, readings) = (self.tracker.table, self.readings);
        let mut edits = Vec::new();
        let mut block = None;
        if let Some(sequel) = sequel {
            edits.extend(self.private_key_line(&mut sequel.is_in_private_key));
            block = Some(&mut sequel.block);
        }
        if table.names.is_none() && self.source.reach == Reach::Names {
            return Ok(edits);
        }
        let mut judge = Judge::new(table, self.source.reach, readings, json);
        for (rounds, reading) in readings.each() {
            judge.turn_to(rounds);
            syntaxes::find(&reading.text, reading.marks, &mut judge);
            // Only the first reading has the lines that the lines before and after it have.
            match block.take() {
                Some(block) => blocks::find(&reading.text, block, &mut judge),
                None if reading.marks.has(Marks::LINE_END) => {
                    blocks::find(&reading.text, &mut None, &mut judge)
                }
                None => {}
            }
        }
        for Named { claim, rounds, span } in judge.found {
            let entry = &table.entries[claim.entry];
            let action =
                &table.entries[if claim.is_blunt { table.blunt } else { claim.entry }].action;
            let with = masked(action, readings.slice(rounds, span.clone()))
                .map_err(|error| error.at(entry.field()))?;
            edits.push(readings.edit(rounds, span, &with));
            self.tracker.note_entry(claim.entry);
        }
        edits::merge(&mut edits);
        Ok(edits)
    }

    /// Hides the text, if it is one line of a private key.
    fn private_key_line(&mut self, is_inside: &mut bool) -> Option<Edit> {
        self.source.searches.filter(|searches| searches.has(Detector::PrivateKey))?;
        let (rounds, reading) = self.readings.each().next()?;
        let line = private_key::follow(&reading.text, is_inside)?;
        self.note_scan();
        Some(Edit::hiding(self.readings.origin(rounds, line)))
    }

    /// The text with the JSON rules on `json`, and the edits and the searches on the rest.
    fn with_json(
        &mut self,
        json: &[Range<usize>],
        mut edits: Vec<Edit>,
        wrapped: Option<&mut Wrapped>,
    ) -> Result<String, Error> {
        let (text, mut own) = (self.readings.written(), Wrapped::default());
        let wrapped = wrapped.unwrap_or(&mut own);
        let how = InText { reach: self.source.reach, is_scanned: self.source.searches.is_some() };
        // JSON that a named value reaches into is a part of that value.
        let is_reached = |json: &&Range<usize>| {
            let next = edits.partition_point(|edit| edit.span.end <= json.start);
            edits.get(next).is_some_and(|edit| edit.span.start < json.end)
        };
        let (reached, free): (Vec<_>, Vec<_>) = json.iter().partition(is_reached);
        edits.extend(reached.into_iter().cloned().map(Edit::hiding));
        edits::merge(&mut edits);

        let (mut out, mut at, mut edits) = (String::with_capacity(text.len()), 0, &edits[..]);
        for json in free {
            let (before, after) =
                edits.split_at(edits.partition_point(|edit| edit.span.start < json.start));
            out += &self.edited_and_searched(at..json.start, before)?;
            out += &in_text::protect(
                self.tracker,
                &text[json.clone()],
                how,
                self.source.embeddings,
                wrapped,
            )?;
            (at, edits) = (json.end, after);
        }
        Ok(out + &self.edited_and_searched(at..text.len(), edits)?)
    }

    fn edited_and_searched(&mut self, part: Range<usize>, edits: &[Edit]) -> Result<String, Error> {
        let edited = edits::apply(self.readings.written(), part, edits);
        let searched = self.finds(&Readings::of(&edited, Marks::of(&edited)))?;
        Ok(searched.unwrap_or(edited))
    }

    fn finds(&mut self, readings: &Readings<'_>) -> Result<Option<String>, Error> {
        let Some(searches) = self.source.searches else { return Ok(None) };
        Ok(detectors::mask(readings, searches, self.source.name)?.inspect(|_| self.note_scan()))
    }

    fn note_scan(&mut self) {
        if let Some((_, row)) = &self.tracker.table.scan {
            self.tracker.note(*row);
        }
    }
}
