//! JSON as JOSE uses it.

use serde::de::IntoDeserializer;
use serde::{Deserialize, Deserializer};

/// Reads a JSON object. A derived `Deserialize` alone would also take an array of the members'
/// values.
pub(crate) fn object<'a, T: Deserialize<'a>>(json: &'a [u8]) -> Option<T> {
    json.trim_ascii_start()
        .starts_with(b"{")
        .then(|| serde_json::from_str(str::from_utf8(json).ok()?).ok())?
}

/// Reads an enum from a string. A derived `Deserialize` alone would also take `{"name": null}`.
pub(super) fn name<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    T::deserialize(<&str>::deserialize(deserializer)?.into_deserializer())
}
