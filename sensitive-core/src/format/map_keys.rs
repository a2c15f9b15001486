//! Tells a map's own keys from the field names and tags that serde writes as a map's.

use std::any::type_name;
use std::panic::Location;

type Caller = &'static Location<'static>;

#[derive(Clone, Copy)]
pub(super) struct OpenMap {
    pub(super) sized: bool,
    pub(super) opened_at: Caller,
}

impl OpenMap {
    /// Serde's data model does not say, so this goes by how the call is made. A name comes as a bare
    /// `str`, while a collection's keys come as `String` or behind a reference.
    pub(super) fn is_field_name<K: ?Sized>(self, written_at: Caller) -> bool {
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
