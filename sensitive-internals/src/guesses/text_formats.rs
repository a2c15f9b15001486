//! The `format` of a date, by the name of its type.
//!
//! utoipa goes by these names too, but only under a feature that a derive cannot see, and without
//! it the type does not compile. A wrong guess only adds a `format` to one alternative of a schema.
//! `tests/schemas/columns.rs` compares each with what utoipa says.

/// The variant of utoipa's `KnownFormat` for a type with this name.
#[must_use]
pub fn of(type_name: &str) -> Option<&'static str> {
    match type_name {
        "Date" | "NaiveDate" => Some("Date"),
        "DateTime" => Some("DateTime"),
        _ => None,
    }
}
