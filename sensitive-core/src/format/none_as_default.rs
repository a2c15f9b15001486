//! Writes `None` as the type's default, such as `""`, `0` or `[]`.
//!
//! ```
//! #[derive(sensitive_core::Serialize)]
//! struct Tags(#[serde(with = "sensitive_core::format::none_as_default")] Option<Vec<String>>);
//!
//! assert_eq!(serde_json::to_string(&Tags(None))?, "[]");
//! # Ok::<(), serde_json::Error>(())
//! ```

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Writes the value, or the default for `None`.
///
/// ```
/// use sensitive_core::format::none_as_default;
///
/// assert_eq!(none_as_default::serialize(&None::<u8>, serde_json::value::Serializer)?, 0);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// # Errors
///
/// Those of the value and the format.
pub fn serialize<T: Serialize + Default, S: Serializer>(
    value: &Option<T>,
    out: S,
) -> Result<S::Ok, S::Error> {
    // Still an option to the format, so that binary ones read it back.
    match value {
        Some(value) => out.serialize_some(value),
        None => out.serialize_some(&T::default()),
    }
}

/// Reads an `Option` as sent: a default comes back as `Some`, and null as `None`.
///
/// ```
/// use sensitive_core::format::none_as_default;
///
/// assert_eq!(none_as_default::deserialize(serde_json::json!(0))?, Some(0));
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// # Errors
///
/// Those of the value and the format.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    input: D,
) -> Result<Option<T>, D::Error> {
    Option::deserialize(input)
}
