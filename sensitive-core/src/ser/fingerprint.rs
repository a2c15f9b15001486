//! Tells whether two values serialize alike, without `PartialEq`.

use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::mem::discriminant;

use serde::ser::{self, Serialize, Serializer};

use super::leaf::Leaf;
use super::walk::{Nest, Policy, Walked};
use crate::context::scope;
use crate::error::{Error, ErrorKind};

/// A digest of every leaf of a value in the clear, with its exact type and its place.
///
/// The order of items does not count, since that of a `HashMap` or `HashSet` changes on reading.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// `None` if the value fails to serialize.
    pub fn of<T: Serialize + ?Sized>(value: &T) -> Option<Self> {
        let _restore = scope::enter_clear();
        let sum = Cell::new(0);
        serde_json::to_writer(io::sink(), &Walked(Summing { sum: &sum, place: 0 }, value)).ok()?;
        Some(Self(sum.get()))
    }
}

/// Compares a value with what was read from its stored form, if anything could be.
pub(crate) fn check_read_back<T: Serialize + ?Sized>(
    value: &T,
    read_back: Option<Fingerprint>,
) -> Result<(), Error> {
    let cause = match read_back {
        Some(_) if read_back == Fingerprint::of(value) => return Ok(()),
        Some(_) => "the value would come back changed from JSON",
        None => "the value's type cannot read the JSON that it writes",
    };
    let fix =
        "store it in a form that JSON can carry, such as text or bytes, with `#[serde(with)]`";
    Err(Error::new(ErrorKind::Unwritable, format!("{cause}; {fix}")))
}

#[derive(Clone, Copy)]
struct Summing<'a> {
    sum: &'a Cell<u64>,
    /// A hash of the way from the top to here.
    place: u64,
}

impl Summing<'_> {
    fn at(self, step: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        (self.place, step).hash(&mut hasher);
        Self { place: hasher.finish(), ..self }
    }

    fn count(self) -> Self {
        self.sum.set(self.sum.get().wrapping_add(self.place));
        self
    }
}

impl Policy for Summing<'_> {
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        let space = &mut Leaf::text_space();
        let content = match leaf {
            Leaf::Bytes(bytes) => bytes,
            Leaf::Json(json) => json.as_bytes(),
            _ => leaf.text(space).unwrap_or_default().as_bytes(),
        };
        self.at((discriminant(&leaf), content)).count();
        out.serialize_unit()
    }

    fn enter<E: ser::Error>(self, nest: Nest) -> Result<Self, E> {
        Ok(self.at(discriminant(&nest)).count())
    }

    fn at_name(self, name: &'static str) -> Self {
        self.at(name)
    }

    fn at_entry<K: Serialize + ?Sized, E: ser::Error>(
        self,
        key: &K,
    ) -> Result<(Self, Option<String>), E> {
        Ok((self.at(Fingerprint::of(key)), None))
    }
}
