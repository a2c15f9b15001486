//! Takes the tracker from an object in JSON text to each of its members.

use super::Operation;
use super::cursor::Cursor;
use crate::error::Error;
use crate::rules::entry::EntryId;
use crate::rules::pair::{MAX_LOOKAHEAD, Role};
use crate::rules::table::Table;
use crate::rules::tracker::{Key, Position, Tracker};

/// What is known of an object as a pair.
#[derive(Default)]
pub(crate) struct Members {
    paired: Option<EntryId>,
    has_name: bool,
    has_looked_ahead: bool,
}

/// The member's new key, if that changes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn rename(
    tracker: &mut Tracker<'_>,
    object: &Position,
    member: &mut Position,
    name: &str,
    operation: Operation,
) -> Result<Option<String>, Error> {
    let renames =
        operation == Operation::Protect && tracker.renames() && !tracker.is_omitted(member);
    if renames { tracker.rename(object, member, Some(name)) } else { Ok(None) }
}

impl Members {
    /// The member's position. `cursor` stands before its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn enter(
        &mut self,
        tracker: &mut Tracker<'_>,
        object: &Position,
        name: &str,
        cursor: &Cursor<'_>,
    ) -> Position {
        let table = tracker.table;
        let key = match table.unknown_pair.and_then(|_| Role::of(name)) {
            Some(Role::Value) => Key::Paired(name, self.paired(table, cursor)),
            Some(Role::Name) => {
                self.note_name(table, &mut cursor.clone());
                Key::Name(name)
            }
            None => Key::Name(name),
        };
        tracker.step(object, key)
    }

    fn note_name(&mut self, table: &Table, cursor: &mut Cursor<'_>) {
        if cursor.peek() == Some(b'"')
            && let Ok(name) = cursor.string()
        {
            self.has_name = true;
            self.paired = self.paired.max(table.named(&name.decode()));
        }
    }

    fn paired(&mut self, table: &Table, cursor: &Cursor<'_>) -> Option<EntryId> {
        if !std::mem::replace(&mut self.has_looked_ahead, true) {
            let rest = &cursor.text[cursor.at..];
            let end = (0..=MAX_LOOKAHEAD.min(rest.len())).rfind(|&end| rest.is_char_boundary(end));
            let mut ahead = Cursor::new(&rest[..end.unwrap_or(0)], None);
            // Invalid JSON fails here too, and is reported when the pass itself gets to it.
            if self.look_ahead(table, &mut ahead).is_err() && !self.has_name {
                self.paired = table.unknown_pair;
            }
        }
        self.paired
    }

    fn look_ahead(&mut self, table: &Table, cursor: &mut Cursor<'_>) -> Result<(), Error> {
        cursor.depth = 1;
        cursor.skip()?;
        while cursor.more(b'}')? {
            if Role::of(&cursor.name()?.decode()) == Some(Role::Name) {
                self.note_name(table, &mut cursor.clone());
            }
            cursor.skip()?;
        }
        Ok(())
    }
}
