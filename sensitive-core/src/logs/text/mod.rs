//! Rules on free text: the values that follow a name, and what the detectors find.

mod assignment;
mod stray_bytes;
mod value;

use std::ops::Range;

use self::assignment::{Assignment, Assignments};
pub(crate) use self::stray_bytes::with_stray_bytes;
use crate::error::Error;
use crate::mask::{Buffer, REDACTED};
use crate::rules::entry::EntryId;
use crate::rules::pair::Role;
use crate::rules::path::Selector;
use crate::rules::path_rule::Action;
use crate::rules::table::Table;
use crate::rules::tracker::Tracker;
use crate::ser::leaf::Leaf;
use crate::ser::text_rule::{Scanner, TextRule};

/// Which rules look for their names in a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Names,
    /// The last name of each path too, for text that stands where JSON was expected.
    Paths,
}

/// Text that is no value of a document: a message, or a line that is not JSON. `None` if it stays.
#[inline]
pub(crate) fn protect_loose(
    tracker: &mut Tracker<'_>,
    text: &str,
    scanner: Option<&Scanner>,
) -> Result<Option<String>, Error> {
    let table = tracker.table;
    if let Some((_, row)) = table.otherwise {
        tracker.note(row);
        return Ok(Some(REDACTED.to_owned()));
    }
    let masked = if table.unnamed.is_empty() {
        protect(tracker, text, Reach::Paths, scanner)?
    } else {
        let covered = under_unnamed(tracker, text)?;
        protect(tracker, &covered, Reach::Paths, scanner)?.or(Some(covered))
    };
    Ok(masked.filter(|masked| masked != text))
}

/// Whether an object would be hidden whole after `label`, which is a line up to its bracket.
pub(crate) fn hides_what_follows(table: &Table, label: &str) -> bool {
    let mut assignments = Assignments::new(label);
    std::iter::from_fn(|| assignments.next()).any(|assignment| {
        label[assignment.after..].trim().is_empty()
            && find(table, assignment.name, Reach::Paths).is_some()
    })
}

/// The text after the masks whose paths hold nothing but `*`.
fn under_unnamed(tracker: &mut Tracker<'_>, text: &str) -> Result<String, Error> {
    let (table, mut covered) = (tracker.table, text.to_owned());
    for entry in table.unnamed.iter().map(|&id| &table.entries[id]) {
        write_masked(&entry.action, &std::mem::take(&mut covered), &mut covered)
            .map_err(|error| error.at(entry.field()))?;
        tracker.note(entry.row);
    }
    Ok(covered)
}

/// The text with named values and finds masked. `None` if there are none.
#[inline(always)]
pub(crate) fn protect(
    tracker: &mut Tracker<'_>,
    text: &str,
    reach: Reach,
    scanner: Option<&Scanner>,
) -> Result<Option<String>, Error> {
    let has_names = tracker.table.names.is_some() || reach == Reach::Paths;
    if has_names && assignment::has_sign(text) {
        mask_named_and_finds(tracker, text, reach, scanner)
    } else {
        mask_finds(tracker, text, scanner)
    }
}

/// Names go first: a find may swallow a name, and `hash` must see the value as it was.
#[inline(never)]
fn mask_named_and_finds(
    tracker: &mut Tracker<'_>,
    text: &str,
    reach: Reach,
    scanner: Option<&Scanner>,
) -> Result<Option<String>, Error> {
    let named = mask_named(tracker, text, reach)?;
    Ok(mask_finds(tracker, named.as_deref().unwrap_or(text), scanner)?.or(named))
}

#[inline(always)]
fn mask_finds(
    tracker: &mut Tracker<'_>,
    text: &str,
    scanner: Option<&Scanner>,
) -> Result<Option<String>, Error> {
    match scanner {
        Some(scanner) if scanner.may_find(text) => search(tracker, text, scanner),
        _ => Ok(None),
    }
}

#[inline(never)]
fn search(
    tracker: &mut Tracker<'_>,
    text: &str,
    scanner: &Scanner,
) -> Result<Option<String>, Error> {
    let scanned = scanner.rewrite(text);
    if let (Ok(Some(_)), Some((_, row))) = (&scanned, &tracker.table.scan) {
        tracker.note(*row);
    }
    scanned
}

/// Text cannot be restored or lose a member, so `encrypt` and `omit` hide the value.
fn write_masked(action: &Action, value: &str, out: &mut String) -> Result<(), Error> {
    match action {
        Action::Mask(rule) => match rule.fixed_leaf() {
            Some(Leaf::Str(fixed)) => out.push_str(fixed),
            Some(fixed) => out.push_str(fixed.text(&mut [0; 48]).unwrap_or("null")),
            None => {
                let mut masked = Buffer::new();
                rule.write(value, &mut masked)?;
                out.push_str(masked.as_str());
            }
        },
        _ => out.push_str(REDACTED),
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Match {
    entry: EntryId,
    /// Whether the entry's own mask is sure to be meant for this value. If not, it is hidden whole.
    is_sure: bool,
}

#[inline]
fn find(table: &Table, name: &str, reach: Reach) -> Option<Match> {
    let hides = |id: &EntryId| !matches!(table.entries[*id].action, Action::Public);
    let mut found = table.named(name).filter(hides).map(|entry| Match { entry, is_sure: true });
    if let (Reach::Paths, Some(last_names)) = (reach, &table.last_names) {
        last_names.find(name, |entry| {
            let last = table.entries[entry].path().and_then(|path| path.last());
            let is_sure = found.is_none() && matches!(last, Some(Selector::Name(_)));
            found = Some(Match { entry, is_sure });
        });
    }
    found
}

/// The half of a pair that has been seen, in the object that the text is in.
enum Half<'a> {
    Name(Match),
    Value(Assignment<'a>),
}

fn mask_named(
    tracker: &mut Tracker<'_>,
    text: &str,
    reach: Reach,
) -> Result<Option<String>, Error> {
    let table = tracker.table;
    let (mut out, mut copied) = (String::new(), 0);
    let mut half: Option<(Half<'_>, usize)> = None;
    let mut assignments = Assignments::new(text);
    while let Some(assignment) = assignments.next() {
        let mut paired = None;
        if let Some(role) = table.unknown_pair.and_then(|_| Role::of(assignment.name)) {
            let other = half.take().filter(|(_, at)| is_same_object(text, *at..assignment.after));
            let this = match role {
                Role::Name => {
                    let name = assignment.short_value(text);
                    name.and_then(|name| find(table, name, Reach::Names)).map(Half::Name)
                }
                Role::Value => Some(Half::Value(assignment)),
            };
            match (this, other) {
                (Some(Half::Name(found)), Some((Half::Value(value), _)))
                | (Some(Half::Value(value)), Some((Half::Name(found), _))) => {
                    paired = Some((value, found));
                }
                (this, _) => half = this.map(|this| (this, assignment.after)),
            }
        }
        let own = find(table, assignment.name, reach)
            .or_else(|| assignment.other_spellings()?.find_map(|name| find(table, name, reach)));
        if own.is_none() && paired.is_none() {
            continue;
        }
        for (assignment, found) in [paired, own.map(|found| (assignment, found))].iter().flatten() {
            let Some(span) = value::span(text, assignment).filter(|span| span.end > copied) else {
                continue;
            };
            let entry = &table.entries[found.entry];
            if span.start >= copied {
                out.reserve(text.len() - copied + REDACTED.len());
                out.push_str(&text[copied..span.start]);
                let action =
                    if found.is_sure { &entry.action } else { &Action::Mask(TextRule::Omit) };
                write_masked(action, &text[span.clone()], &mut out)
                    .map_err(|error| error.at(entry.field()))?;
            }
            tracker.note_entry(found.entry);
            copied = span.end;
            assignments.skip_value(span);
        }
    }
    if copied == 0 {
        return Ok(None);
    }
    out.push_str(&text[copied..]);
    Ok(Some(out))
}

/// Whether no object starts between two members. One that is a member's own value does not count.
fn is_same_object(text: &str, between: Range<usize>) -> bool {
    let mut after_braces = text[between].split('}').skip(1);
    !after_braces.any(|rest| rest.trim_start_matches([',', ' ', '\n']).starts_with('{'))
}
