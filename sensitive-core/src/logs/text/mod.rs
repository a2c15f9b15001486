//! Rules on free text, which goes one way through four stages: [`decode`], [`syntaxes`], [`names`]
//! and [`detectors`]. JSON inside the text is left to the JSON pass.

mod carry;
mod decode;
mod detectors;
mod edits;
mod marks;
mod names;
mod private_key;
mod stages;
mod stray_bytes;
mod syntaxes;

pub(crate) use self::carry::{Carry, Sequel, Wrapped};
use self::decode::Readings;
pub(crate) use self::decode::shared_ends;
use self::marks::Marks;
use self::stages::{Stages, masked};
pub(crate) use self::stray_bytes::with_stray_bytes;
use crate::error::Error;
use crate::mask::REDACTED;
use crate::rules::claim::Reach;
use crate::rules::shapes::Sample;
use crate::rules::table::Table;
use crate::rules::tracker::Tracker;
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

#[inline]
fn run(
    tracker: &mut Tracker<'_>,
    text: &str,
    source: Source<'_>,
    sequel: Option<&mut Sequel>,
    wrapped: Option<&mut Wrapped>,
) -> Result<Option<String>, Error> {
    let marks = Marks::of(text);
    let is_plain = !marks.has_any(Marks::ESCAPE.and(Marks::QUOTE).and(Marks::LINE_END))
        && sequel.as_ref().is_none_or(|sequel| sequel.stays_empty_after(text, marks))
        && !syntaxes::may_find(text, marks);
    match source.searches {
        _ if !is_plain => {
            Stages { tracker, source, readings: &Readings::of(text, marks) }.run(sequel, wrapped)
        }
        // Most strings of a log have nothing to decode and no name, and only the last stage is left.
        Some(searches) if searches.may_find(text) => {
            Ok(searches.rewrite(text, source.name)?.inspect(|_| tracker.note_scan()))
        }
        _ => Ok(None),
    }
}
