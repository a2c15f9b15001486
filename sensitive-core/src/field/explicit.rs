//! `#[sensitive(explicit)]`: a type that has no default view.

use serde::{de, ser};

use crate::context::{last_error, scope};
use crate::error::{Error, ErrorKind};

#[cold]
fn no_view(type_name: &str, more: &str) -> Error {
    Error::new(
        ErrorKind::WrongView,
        format!(
            "`{type_name}` is `explicit` and no view was chosen; use `Stored` for storage, `Plain` for an API or `masked` for a log{more}"
        ),
    )
}

#[inline]
pub fn require_view_to_write<E: ser::Error>(type_name: &str) -> Result<(), E> {
    if scope::is_view_chosen() {
        Ok(())
    } else {
        // `validator` serializes what it rejects, and nothing shows that it is the caller.
        let more = "; beside validator, derive `sensitive_core::schema::Validate`";
        Err(last_error::raise_writing(no_view(type_name, more)))
    }
}

#[inline]
pub fn require_view_to_read<E: de::Error>(type_name: &str) -> Result<(), E> {
    if scope::is_view_chosen() {
        Ok(())
    } else {
        Err(last_error::raise_reading(no_view(type_name, "")))
    }
}
