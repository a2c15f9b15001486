//! Which attributes mark a struct as a database row.
//!
//! A derive cannot see the derives beside it, only their attributes. A wrong guess only gains or
//! loses a warning. `tests/databases/local/row_warnings.rs` has rows under the real derives.

/// Each library's attribute, with its keys for a field that is not bound as it is.
pub const ATTRIBUTES: [(&str, &[&str]); 3] = [
    ("sqlx", &["skip", "try_from"]),
    ("diesel", &["skip_insertion", "serialize_as"]),
    ("sea_orm", &["ignore"]),
];
