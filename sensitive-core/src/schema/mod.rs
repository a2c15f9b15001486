//! API schemas that describe what is really written.
//!
//! schemars and utoipa see a field's Rust type, so they call an encrypted `i32` an integer. These
//! derives take the place of theirs, with the same attributes, and describe the plain view. Each
//! hands a rewritten copy of the type to the crate that you depend on.

/// Derives schemars 1's `JsonSchema` for the plain view.
///
/// Under schemars' reading contract, which is its default, a masked field keeps its own type. Use
/// `SchemaSettings::for_serialize` to describe a response.
///
/// ```
/// use sensitive_core::{Sensitive, Serialize, schema::JsonSchema};
///
/// #[derive(Serialize, Sensitive, JsonSchema)]
/// struct Account {
///     #[encrypt]
///     balance: i32,
/// }
///
/// let schema = schemars::schema_for!(Account).to_value();
/// assert_eq!(schema["properties"]["balance"]["type"], "string");
/// ```
pub use sensitive_derive::JsonSchema;
/// Derives utoipa's `ToSchema` for the plain view.
///
/// ```
/// use sensitive_core::{Sensitive, Serialize, schema::ToSchema};
/// use utoipa::PartialSchema;
///
/// #[derive(Serialize, Sensitive, ToSchema)]
/// struct Account {
///     #[encrypt]
///     balance: i32,
/// }
///
/// let schema = serde_json::to_value(Account::schema())?;
/// assert_eq!(schema["properties"]["balance"]["type"], "string");
/// # Ok::<(), serde_json::Error>(())
/// ```
pub use sensitive_derive::ToSchema;
