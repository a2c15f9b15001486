//! Rules on any `Serialize` value.

use std::cell::RefCell;

use serde::ser::{Serialize, Serializer};

use super::claim::Claim;
use super::entry::Entry;
use super::pair::Role;
use super::path_rule::Action;
use super::shapes::{Form, Sample};
use super::table::Table;
use super::tracker::{Key, Position, Stacks, Tracker};
use crate::context::{last_error, scope};
use crate::error::{Error, ErrorKind};
use crate::ser::find_leaf::find_leaf;
use crate::ser::leaf::Leaf;
use crate::ser::masking::{self, Masking};
use crate::ser::walk::{self, Nest, Outline, Policy, Survey, Walked};

/// Applies the rules inside a leaf, which may hold text or JSON. Reading those is the job of `logs`.
pub(crate) trait Leaves: Copy {
    /// Gives `write` the leaf that stands at `at`, after the rules.
    fn protect<R>(
        self,
        tracker: &mut Tracker<'_>,
        at: &Position,
        leaf: Leaf<'_>,
        write: impl FnOnce(Leaf<'_>) -> R,
    ) -> Result<R, Error>;

    /// [`Tracker::judge`] for a value that is given as JSON.
    fn judge_json(self, tracker: &mut Tracker<'_>, at: &Position, json: &str) -> Position;
}

/// Writes a value with the rules applied.
pub(crate) fn write<T: Serialize, S: Serializer>(
    table: &Table,
    leaves: impl Leaves,
    value: &T,
    out: S,
) -> Result<S::Ok, S::Error> {
    let _restore = scope::note_format(out.is_human_readable());
    let stacks = &mut Stacks::default();
    let tracker = RefCell::new(Tracker { table, stacks });
    let at = tracker.borrow_mut().root();
    let has_names = !scope::is_positional();
    let written = Paths { tracker: &tracker, leaves, at, has_names, seen: Seen::default() }
        .value(value, out)?;
    tracker.into_inner().finish().map_err(last_error::raise_writing::<S::Error>)?;
    Ok(written)
}

#[derive(Clone, Copy)]
struct Paths<'a, 'r, L> {
    tracker: &'a RefCell<Tracker<'r>>,
    leaves: L,
    at: Position,
    /// Whether a part can be left out without shifting the others or falsifying a length.
    has_names: bool,
    seen: Seen,
}

/// What a survey found in the object here, before it is written.
#[derive(Clone, Copy, Default)]
struct Seen {
    members: Option<usize>,
    omitted: usize,
    paired: Option<Claim>,
}

impl<'r, L: Leaves> Paths<'_, 'r, L> {
    fn table(self) -> &'r Table {
        self.tracker.borrow().table
    }

    fn step(self, key: Key<'_>) -> Self {
        Self { at: self.tracker.borrow_mut().step(&self.at, key), ..self }
    }

    fn member(self, name: &str) -> Self {
        self.step(match self.table().unknown_pair.and_then(|_| Role::of(name)) {
            Some(Role::Value) => Key::Paired(name, self.seen.paired),
            _ => Key::Name(name),
        })
    }

    fn whole(self) -> Option<&'r Entry> {
        self.tracker.borrow().whole(&self.at)
    }

    fn judged<T: Serialize + ?Sized>(self, value: &T) -> Self {
        let mut judged = None;
        find_leaf(value, &mut |leaf| {
            let (tracker, space) = (&mut self.tracker.borrow_mut(), &mut Leaf::text_space());
            judged = match leaf {
                Leaf::Json(json) => Some(self.leaves.judge_json(tracker, &self.at, json)),
                Leaf::Bytes(_) => None,
                _ => {
                    let form = if is_string(leaf) { Form::Quoted } else { Form::Bare };
                    let text = leaf.text(space).unwrap_or("null");
                    Some(tracker.judge(&self.at, Sample::new(text, form)))
                }
            };
        });
        judged.map_or_else(|| self.judged_as_nested(), |at| Self { at, ..self })
    }

    fn judged_as_nested(self) -> Self {
        Self { at: self.tracker.borrow_mut().judge(&self.at, Sample::NESTED), ..self }
    }

    fn may_omit(self) -> bool {
        self.has_names && self.table().has_omit
    }

    fn may_omit_parts(self) -> bool {
        self.has_names && self.tracker.borrow().may_omit_parts(&self.at)
    }

    /// Gives `write` the leaf that stands for a whole value, after any masks around it.
    fn covered<S: Serializer>(
        self,
        leaf: Leaf<'_>,
        write: impl FnOnce(Leaf<'_>) -> Result<S::Ok, S::Error>,
    ) -> Result<S::Ok, S::Error> {
        let covered = self.tracker.borrow_mut().cover(&self.at, leaf, |_, leaf| write(leaf));
        covered.map_err(last_error::raise_writing::<S::Error>)?
    }

    fn write_fixed<T: Serialize + ?Sized, S: Serializer>(
        self,
        leaf: Leaf<'_>,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        self.covered::<S>(leaf, |leaf| masking::write_fixed_leaf(leaf, value, out))
    }

    #[cfg(feature = "encrypt")]
    fn write_token<T: Serialize + ?Sized, S: Serializer>(
        self,
        entry: &Entry,
        how: &super::path_rule::Encryption,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        use crate::ser::encrypt;
        use crate::ser::lossless_json::Presence;

        if scope::view() == crate::context::View::Masked {
            return self.write_fixed(Leaf::Str(crate::mask::REDACTED), value, out);
        }
        let raise = |error: Error| last_error::raise_writing::<S::Error>(error.at(entry.field()));
        let (message, presence) = encrypt::plaintext(value, how.mode).map_err(raise)?;
        if message.plaintext() == b"null" {
            return if presence == Presence::None {
                out.serialize_none()
            } else {
                out.serialize_unit()
            };
        }
        let token =
            super::sealed::sealed(message, &self.tracker.borrow().label(&self.at, entry, how), how)
                .map_err(raise)?;
        self.covered::<S>(Leaf::Str(token.as_str()), |leaf| match leaf {
            Leaf::Str(text) => presence.write(text, out),
            _ => leaf.write(out),
        })
    }
}

/// Whether JSON would show the leaf as a string.
fn is_string(leaf: Leaf<'_>) -> bool {
    matches!(leaf, Leaf::Str(_) | Leaf::Char(_) | Leaf::UnitVariant(..))
}

/// Calls `see` with a value's text, if it is a string.
fn with_string<T: Serialize + ?Sized>(value: &T, mut see: impl FnMut(&str)) {
    find_leaf(value, &mut |leaf| {
        if let (true, Some(text)) = (is_string(leaf), leaf.text(&mut Leaf::text_space())) {
            see(text);
        }
    });
}

impl<L: Leaves> Survey for Paths<'_, '_, L> {
    fn looks_at_maps(self) -> bool {
        self.table().unknown_pair.is_some()
    }

    fn is_telling<K: Serialize + ?Sized>(self, key: &K) -> bool {
        let mut role = None;
        if self.looks_at_maps() {
            with_string(key, |name| role = Role::of(name));
        }
        role == Some(Role::Name)
    }

    fn note<T: Serialize + ?Sized>(mut self, value: &T) -> Self {
        let table = self.table();
        with_string(value, |name| {
            self.seen.paired = Claim::best(self.seen.paired, table.named(name))
        });
        self
    }

    fn surveyed(mut self, outline: &Outline) -> Self {
        self.seen.members = Some(outline.members);
        if self.may_omit() {
            let object = outline.variant.map_or(self, |variant| self.step(Key::Name(variant)));
            let is_omitted = |name: &&&str| object.member(name).leaves_out();
            self.seen.omitted = outline.fields.iter().filter(is_omitted).count();
        }
        self
    }
}

impl<L: Leaves> Policy for Paths<'_, '_, L> {
    fn value<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        if Tracker::is_in_doubt(&self.at) {
            return self.judged(value).value(value, out);
        }
        if self.tracker.borrow().is_inert(&self.at) {
            return value.serialize(out);
        }
        match self.whole().map(|entry| (entry, &entry.action)) {
            Some((entry, Action::Mask(rule))) => match rule.fixed_leaf() {
                Some(leaf) => self.write_fixed(leaf, value, out),
                None => Masking { rule, field: &entry.field() }.write_whole(value, out),
            },
            #[cfg(feature = "encrypt")]
            Some((entry, Action::Encrypt(how))) => self.write_token(entry, how, value, out),
            Some((_, Action::Public)) | None => {
                let unseen = Self { seen: Seen::default(), ..self };
                if self.may_omit() || self.looks_at_maps() {
                    walk::survey_and_walk(unseen, value, out)
                } else {
                    walk::walk(unseen, value, out)
                }
            }
        }
    }

    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        match leaf {
            // JSON shows bytes as an array, so a path to their elements must find them.
            Leaf::Bytes(bytes) if self.tracker.borrow().selects_elements(&self.at) => {
                Walked(self, bytes).serialize(out)
            }
            _ => {
                let tracker = &mut self.tracker.borrow_mut();
                self.leaves
                    .protect(tracker, &self.at, leaf, |leaf| leaf.write(out))
                    .map_err(last_error::raise_writing::<S::Error>)?
            }
        }
    }

    fn failed<E: serde::ser::Error>(self, message: &str) -> E {
        // A path may point further in, so even an uncovered value's message is withheld.
        last_error::raise_writing(masking::unserializable(message))
    }

    fn is_human_readable(self, out: &impl Serializer) -> bool {
        out.is_human_readable() || self.tracker.borrow().is_covered(&self.at)
    }

    fn enter<E: serde::ser::Error>(self, nest: Nest) -> Result<Self, E> {
        if matches!(nest, Nest::Map { .. }) {
            self.tracker.borrow_mut().open_object(&self.at);
        }
        // The content of a variant comes here without passing through `value`.
        Ok(self.judged_as_nested())
    }

    fn at_name(self, name: &'static str) -> Self {
        self.member(name)
    }

    fn at_index(self, index: usize) -> Self {
        self.step(Key::Index(index))
    }

    fn at_entry<K: Serialize + ?Sized, E: serde::ser::Error>(
        self,
        key: &K,
    ) -> Result<(Self, Option<String>), E> {
        let enter = |name: Option<&str>| {
            let mut member = name.map_or_else(|| self.step(Key::Other), |name| self.member(name));
            let tracker = &mut self.tracker.borrow_mut();
            if !tracker.renames() || (self.has_names && tracker.is_omitted(&member.at)) {
                return Ok((member, None));
            }
            tracker.rename(&self.at, &mut member.at, name).map(|renamed| (member, renamed))
        };
        let mut entered = None;
        find_leaf(key, &mut |leaf| entered = Some(enter(leaf.text(&mut Leaf::text_space()))));
        entered.unwrap_or_else(|| enter(None)).map_err(last_error::raise_writing)
    }

    fn kept_elements(self, len: usize) -> usize {
        if self.may_omit_parts() && self.tracker.borrow().selects_elements(&self.at) {
            (0..len).filter(|&index| !self.at_index(index).leaves_out()).count()
        } else {
            len
        }
    }

    fn kept_fields(self, len: usize) -> usize {
        len.saturating_sub(self.seen.omitted)
    }

    fn kept_entries(self, len: Option<usize>) -> Option<usize> {
        len.filter(|_| !self.may_omit_parts())
    }

    fn leave<E: serde::ser::Error>(self, members: usize) -> Result<(), E> {
        if self.seen.members.is_none_or(|seen| seen == members) {
            return Ok(());
        }
        let cause = "`pairs` and `omit` look at an object before they write it, and this one was different the second time; collect it first";
        Err(last_error::raise_writing(Error::new(ErrorKind::Unwritable, cause)))
    }

    fn leaves_out(self) -> bool {
        self.has_names && self.tracker.borrow().is_omitted(&self.at)
    }

    fn takes_whole(self) -> bool {
        self.judged_as_nested().whole().is_some()
    }

    #[cfg(feature = "encrypt")]
    fn hold<T: Serialize + ?Sized, E: serde::ser::Error>(
        self,
        value: &T,
    ) -> Result<Box<serde_json::value::RawValue>, E> {
        use serde_json::value::RawValue;

        match self.whole() {
            Some(entry @ Entry { action: Action::Encrypt(how), .. })
                if scope::view() != crate::context::View::Masked =>
            {
                let held =
                    crate::ser::encrypt::plaintext(value, how.mode).and_then(|(message, _)| {
                        serde_json::from_slice(message.plaintext())
                            .map_err(|_| masking::unserializable(""))
                    });
                held.map_err(|error| last_error::raise_writing(error.at(entry.field())))
            }
            _ => Ok(RawValue::NULL.to_owned()),
        }
    }
}
