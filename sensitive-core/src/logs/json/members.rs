//! Takes the tracker from an object in JSON text to each of its members.

use super::Operation;
use super::cursor::{Cursor, Scalar};
use crate::error::Error;
use crate::rules::claim::Claim;
use crate::rules::pair::{MAX_LOOKAHEAD, Role};
use crate::rules::shapes::{Form, Sample};
use crate::rules::tracker::{Key, Position, Tracker};

/// What is known of an object as a pair.
#[derive(Default)]
pub(crate) struct Members {
    paired: Option<Claim>,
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

/// [`Tracker::judge`] for the value that the cursor stands before.
pub(crate) fn judge(tracker: &mut Tracker<'_>, at: &Position, mut cursor: Cursor<'_>) -> Position {
    let (first, start) = (cursor.peek(), cursor.at);
    let scalar = if matches!(first, Some(b'{' | b'[')) { None } else { cursor.scalar().ok() };
    match scalar {
        Some(Scalar::String(text)) => tracker.judge(at, Sample::string(&text.decode())),
        Some(_) => tracker.judge(at, Sample::new(&cursor.text[start..cursor.at], Form::Bare)),
        // The pass refuses what is invalid, however it is judged.
        None => tracker.judge(at, Sample::NESTED),
    }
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
        let key = match tracker.table.unknown_pair.and_then(|_| Role::of(name)) {
            Some(Role::Value) => Key::Paired(name, self.paired(tracker, cursor)),
            Some(Role::Name) => {
                self.note_name(tracker, &mut cursor.clone());
                Key::Name(name)
            }
            None => Key::Name(name),
        };
        tracker.step(object, key)
    }

    fn note_name(&mut self, tracker: &Tracker<'_>, cursor: &mut Cursor<'_>) {
        if cursor.peek() == Some(b'"')
            && let Ok(name) = cursor.string()
        {
            self.has_name = true;
            self.paired = Claim::best(self.paired, tracker.named_in_pair(&name.decode()));
        }
    }

    fn paired(&mut self, tracker: &Tracker<'_>, cursor: &Cursor<'_>) -> Option<Claim> {
        if !std::mem::replace(&mut self.has_looked_ahead, true) {
            let rest = &cursor.text[cursor.at..];
            let end = (0..=MAX_LOOKAHEAD.min(rest.len())).rfind(|&end| rest.is_char_boundary(end));
            let mut ahead = Cursor::new(&rest[..end.unwrap_or(0)], None);
            // Invalid JSON fails here too, and is reported when the pass itself gets to it.
            if self.look_ahead(tracker, &mut ahead).is_err() && !self.has_name {
                self.paired = tracker.table.unknown_pair.map(Claim::certain);
            }
        }
        self.paired
    }

    fn look_ahead(&mut self, tracker: &Tracker<'_>, cursor: &mut Cursor<'_>) -> Result<(), Error> {
        cursor.depth = 1;
        cursor.skip()?;
        while cursor.more(b'}')? {
            if Role::of(&cursor.name()?.decode()) == Some(Role::Name) {
                self.note_name(tracker, &mut cursor.clone());
            }
            cursor.skip()?;
        }
        Ok(())
    }
}
