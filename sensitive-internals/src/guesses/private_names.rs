//! The names under which formats pass their own types through serde.
//!
//! Serde has no kind for raw JSON, a long number or a TOML date, so each travels as a struct with
//! a name that its format keeps private. `tests/guesses` has raw JSON, `tests/field_formats.rs`
//! the date, and CI runs `tests/encryption` again with long numbers.

/// The struct of `serde_json`'s `RawValue`.
pub const RAW_JSON: &str = "$serde_json::private::RawValue";
/// The struct of `serde_json`'s `Number`, under its `arbitrary_precision` feature.
pub const RAW_NUMBER: &str = "$serde_json::private::Number";

/// Whether this is a field of a format's own type, such as TOML's date, which must keep its name.
#[must_use]
pub fn is_private_field(name: &str) -> bool {
    name.starts_with("$__")
}
