//! API schemas that describe what is really written.
//!
//! schemars and utoipa see a field's Rust type, so they call an encrypted `i32` an integer. These
//! derives take the place of theirs, with the same attributes, and describe the plain view. Each
//! hands a rewritten copy of the type to the crate that you depend on. The manual's page
//! [API schemas](crate::manual::guide::schemas) has examples.
//!
//! # Rare limits
//!
//! - An override of a field's type wins: `#[schemars(with = ..)]`, `#[schema(value_type = ..)]` or
//!   `schema_with`. A field with its own `serialize_with` needs one, and so does a token whose
//!   `Option` is behind an alias, since an `Option` is known by its spelling.
//! - An `example` is published as you wrote it.
//! - Derive these on every type that holds a protected one. Given `#[serde(default)] db: Database`,
//!   the library's own derive publishes that default as a response would show it.
//! - Under `omit`, `log_only`, or `at_rest` with no mask, a field keeps its type's own schema. If
//!   that type has `#[serde(default)]` on a `password` with no rule, give `password` a rule too.
//! - A limit on a field with no rule stays, even if the field's type has one. Put `email` on the
//!   field inside `Email`, and not on `contact: Email`.
//! - In utoipa, a masked field whose type is a type parameter is any value. If a type with rules
//!   has `#[serde(default)]`, its other fields have defaults only under `#[schema(default)]`.
//! - In utoipa, a column type keeps the `format` of a type called `NaiveDate`, `Date` or `DateTime`.
//!   State any other on the type, as in `#[schema(format = "uuid")]`.

/// Derives schemars 1's `JsonSchema` for the plain view.
///
/// Under schemars' reading contract, which is its default, a masked field keeps its own type. Use
/// `SchemaSettings::for_serialize` to describe a response.
pub use sensitive_derive::JsonSchema;
/// Derives utoipa's `ToSchema` for the plain view.
pub use sensitive_derive::ToSchema;
/// Derives `validator`'s `Validate`, with the same attributes, for a type that holds personal data.
///
/// Their derive copies the rejected value into each error, and panics if its type is `explicit`.
/// This one runs the checks in the masked view, and removes the parameters `value` and `other` from
/// every error, including those of nested types. You depend on validator 0.21 yourself.
pub use sensitive_derive::Validate;
