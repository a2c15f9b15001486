//! Tells a map's own keys from the field names and tags that serde writes as a map's.
//!
//! Serde's data model has one kind for both, so this goes by the key's type and the place of the call.
//! `tests/field_formats.rs` has each way in which serde makes those calls.

use std::any::type_name;
use std::panic::Location;

type Caller = &'static Location<'static>;

/// A map whose entries are being written.
#[derive(Clone, Copy)]
pub struct OpenMap {
    /// Whether it was opened with a length.
    pub sized: bool,
    /// The call of `serialize_map`.
    pub opened_at: Caller,
}

impl OpenMap {
    /// A name comes as a bare `str`, while a collection's keys come as `String` or behind a reference.
    #[must_use]
    pub fn is_field_name<K: ?Sized>(self, written_at: Caller) -> bool {
        if type_name::<K>() != type_name::<str>() {
            return false;
        }
        if self.sized {
            // The tag that serde puts before a variant's map, or in place of its unit.
            return is_in_serde(self.opened_at) && is_in_serde(written_at);
        }
        // Every call of a derived impl has the place of its `#[derive]`.
        let is_hand_written = written_at != self.opened_at
            && written_at.file() == self.opened_at.file()
            && !is_in_serde(written_at);
        !is_hand_written
    }
}

/// Whether the call is from serde's support for `flatten` and `tag`.
fn is_in_serde(caller: Caller) -> bool {
    caller.file().rsplit(['/', '\\']).take(2).eq(["ser.rs", "private"])
}
