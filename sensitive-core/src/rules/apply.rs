//! Path rules on any `Serialize` value, in one pass.

use std::cell::RefCell;
use std::fmt;

use serde::ser::{Serialize, Serializer};

use super::json::{self, Direction};
use super::path_rule::Action;
use super::table::{Entry, Table};
use super::tracker::{Key, Position, Tracker};
use crate::context::last_error;
use crate::context::{self, scope};
use crate::mask::REDACTED;
use crate::ser::find_leaf::find_leaf;
use crate::ser::leaf::Leaf;
use crate::ser::masking::{self, Masking};
use crate::ser::walk::{self, Policy, Walked};

/// A value that serializes under [`Rules`](crate::Rules). Its `Debug` is the masked view as JSON.
///
/// ```
/// use sensitive_core::{Mask, Rules};
///
/// let rules = Rules::builder().path("$[1]", Mask::redact()).build()?;
/// assert_eq!(format!("{:?}", rules.apply(&("maria", "hunter2"))), r#"["maria","****"]"#);
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[must_use = "this only wraps the value; serialize it"]
pub struct Protected<T> {
    pub(super) table: std::sync::Arc<Table>,
    pub(super) value: T,
}

impl<T: Serialize> Serialize for Protected<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let _restore = scope::note_format(out.is_human_readable());
        let tracker = RefCell::new(Tracker::new(&self.table));
        let at = tracker.borrow_mut().root();
        let written = Paths { tracker: &tracker, at, has_names: !scope::is_positional() }
            .value(&self.value, out)?;
        tracker.into_inner().finish().map_err(last_error::raise_writing::<S::Error>)?;
        Ok(written)
    }
}

impl<T: Serialize> fmt::Debug for Protected<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        context::masked(self).fmt(f)
    }
}

#[derive(Clone, Copy)]
struct Paths<'a, 'r> {
    tracker: &'a RefCell<Tracker<'r>>,
    at: Position,
    /// Whether a part can be left out without shifting the others or falsifying a length.
    has_names: bool,
}

impl<'r> Paths<'_, 'r> {
    fn step(self, key: Key<'_>) -> Self {
        Self { at: self.tracker.borrow_mut().step(self.at, key), ..self }
    }

    fn whole(self) -> Option<&'r Entry> {
        self.tracker.borrow().whole(self.at)
    }

    /// Gives `write` the text that stands for a whole value, after any masks around it.
    fn covered<S: Serializer>(
        self,
        text: &str,
        write: impl FnOnce(&str) -> Result<S::Ok, S::Error>,
    ) -> Result<S::Ok, S::Error> {
        let covered = self.tracker.borrow().cover(self.at, Leaf::Str(text), |leaf| {
            write(leaf.text(&mut [0; 48]).unwrap_or(REDACTED))
        });
        covered.map_err(last_error::raise_writing::<S::Error>)?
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

        if scope::view() == context::View::Masked {
            return self.covered::<S>(REDACTED, |text| masking::write_fixed(text, value, out));
        }
        let raise =
            |error: crate::Error| last_error::raise_writing::<S::Error>(error.at(entry.field()));
        let (message, presence) = encrypt::plaintext(value, how.mode).map_err(raise)?;
        if message.plaintext() == b"null" {
            return if presence == Presence::None {
                out.serialize_none()
            } else {
                out.serialize_unit()
            };
        }
        let token =
            encrypt::seal(message, &self.tracker.borrow().label(self.at, entry, how), how.mode)
                .map_err(raise)?;
        self.covered::<S>(token.as_str(), |text| presence.write(text, out))
    }
}

impl Policy for Paths<'_, '_> {
    fn value<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        if self.tracker.borrow().is_inert(self.at) {
            return value.serialize(out);
        }
        match self.whole().map(|entry| (entry, &entry.action)) {
            Some((entry, Action::Mask(rule))) => match rule.fixed_text() {
                Some(text) => {
                    self.covered::<S>(text, |text| masking::write_fixed(text, value, out))
                }
                None => Masking { rule, field: &entry.field() }.write_whole(value, out),
            },
            #[cfg(feature = "encrypt")]
            Some((entry, Action::Encrypt(how))) => self.write_token(entry, how, value, out),
            Some((_, Action::Public)) | None => walk::walk(self, value, out),
        }
    }

    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        match leaf {
            Leaf::Json(text) => {
                let mut rewritten = String::new();
                let tracker = &mut self.tracker.borrow_mut();
                json::rewrite(tracker, self.at, text, Direction::Protect, None, &mut rewritten)
                    .map_err(last_error::raise_writing::<S::Error>)?;
                Leaf::Json(&rewritten).write(out)
            }
            // JSON shows bytes as an array, so a path to their elements must find them.
            Leaf::Bytes(bytes) if self.tracker.borrow().selects_elements(self.at) => {
                Walked(self, bytes).serialize(out)
            }
            _ => self
                .tracker
                .borrow()
                .cover(self.at, leaf, |leaf| leaf.write(out))
                .map_err(last_error::raise_writing::<S::Error>)?,
        }
    }

    fn failed<E: serde::ser::Error>(self, message: &str) -> E {
        // A path may point further in, so even an uncovered value's message is withheld.
        last_error::raise_writing(masking::unserializable(message))
    }

    fn is_human_readable(self, out: &impl Serializer) -> bool {
        out.is_human_readable() || self.tracker.borrow().is_covered(self.at)
    }

    fn at_name(self, name: &'static str) -> Self {
        self.step(Key::Name(name))
    }

    fn at_index(self, index: usize) -> Self {
        self.step(Key::Index(index))
    }

    fn at_key<K: Serialize + ?Sized>(self, key: &K) -> Self {
        let mut named = None;
        find_leaf(key, &mut |leaf| {
            named = leaf.text(&mut [0; 48]).map(|name| self.step(Key::Name(name)))
        });
        named.unwrap_or_else(|| self.step(Key::Other))
    }

    fn leaves_out(self) -> bool {
        self.has_names && self.tracker.borrow().is_omitted(self.at)
    }

    fn takes_whole(self) -> bool {
        self.whole().is_some()
    }

    #[cfg(feature = "encrypt")]
    fn hold<T: Serialize + ?Sized, E: serde::ser::Error>(
        self,
        value: &T,
    ) -> Result<Box<serde_json::value::RawValue>, E> {
        use serde_json::value::RawValue;

        match self.whole() {
            Some(entry @ Entry { action: Action::Encrypt(how), .. })
                if scope::view() != context::View::Masked =>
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
