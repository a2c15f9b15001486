//! Floats with a fixed number of decimals.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::mask::Buffer;
use crate::ser::leaf::Leaf;
use crate::ser::open_raw_json::OpenedJson;
use crate::ser::walk::Policy;

/// Writes every float in a field rounded to `DECIMALS`, half away from zero, in every view.
///
/// The shortest digits that name the float decide, so 1.005 gives 1.01 although the nearest
/// `f64` is a little below it. NaN and the infinities stay as they are, which JSON writes as `null`.
///
/// ```
/// #[derive(sensitive_core::Serialize)]
/// struct Prices(#[serde(with = "sensitive_core::format::Round::<2>")] Vec<f64>);
///
/// assert_eq!(serde_json::to_string(&Prices(vec![1.005, -2.675, f64::NAN]))?, "[1.01,-2.68,null]");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Debug)]
pub enum Round<const DECIMALS: u8> {}

impl<const DECIMALS: u8> Round<DECIMALS> {
    /// Writes the value with its floats rounded.
    ///
    /// ```
    /// assert_eq!(sensitive_core::format::Round::<0>::serialize(&2.5, serde_json::value::Serializer)?, 3.0);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of the value and the format.
    pub fn serialize<T: Serialize + ?Sized, S: Serializer>(
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        Rounding(DECIMALS).value(value, out)
    }

    /// Reads the value as sent, without rounding.
    ///
    /// ```
    /// assert_eq!(sensitive_core::format::Round::<0>::deserialize::<f64, _>(serde_json::json!(2.5))?, 2.5);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of the value and the format.
    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        input: D,
    ) -> Result<T, D::Error> {
        T::deserialize(input)
    }
}

#[derive(Clone, Copy)]
struct Rounding(u8);

impl Policy for Rounding {
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        match leaf {
            Leaf::Json(json) => OpenedJson::new(self, json).serialize(out),
            _ => leaf.rounded(self.0, &mut Buffer::new()).unwrap_or(leaf).write(out),
        }
    }
}
