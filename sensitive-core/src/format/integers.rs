//! Integers as strings, for readers that hold every number as a float.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::de::forward_call::Call;
use crate::de::intercept::{Intercepted, Interceptor};
use crate::ser::leaf::Leaf;
use crate::ser::open_raw_json::OpenedJson;
use crate::ser::walk::Policy;

/// The least magnitude that JavaScript cannot tell from its neighbour.
const UNSAFE_IN_JS: u128 = 1 << 53;

macro_rules! module {
    ($(#[$doc:meta])* $name:ident from $least:expr, writes 7 as $seven:literal) => {
        $(#[$doc])*
        pub mod $name {
            use serde::{Deserialize, Deserializer, Serialize, Serializer};

            use super::Policy;

            /// Writes the value. Binary formats keep their integers.
            ///
            /// ```
            #[doc = concat!("let written = sensitive_core::format::", stringify!($name), "::serialize(&7, serde_json::value::Serializer)?;")]
            #[doc = concat!("assert_eq!(written, ", stringify!($seven), ");")]
            /// # Ok::<(), serde_json::Error>(())
            /// ```
            ///
            /// # Errors
            ///
            /// Those of the value and the format.
            pub fn serialize<T: Serialize + ?Sized, S: Serializer>(value: &T, out: S) -> Result<S::Ok, S::Error> {
                super::Quoting { least: $least }.value(value, out)
            }

            /// Reads each integer from a number or a string.
            ///
            /// ```
            #[doc = concat!("let read: [u8; 2] = sensitive_core::format::", stringify!($name), "::deserialize(serde_json::json!([7, \"8\"]))?;")]
            /// assert_eq!(read, [7, 8]);
            /// # Ok::<(), serde_json::Error>(())
            /// ```
            ///
            /// # Errors
            ///
            /// If a string is not an integer in range, and those of the value and the format.
            pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
                super::JsSafe::deserialize(input).map(|read| read.0)
            }
        }
    };
}

module! {
    /// Writes every integer in a field as a string, and reads either form.
    ///
    /// ```
    /// #[derive(sensitive_core::Serialize)]
    /// struct Ids(#[serde(with = "sensitive_core::format::int_string")] Vec<u64>);
    ///
    /// assert_eq!(serde_json::to_string(&Ids(vec![7]))?, r#"["7"]"#);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    int_string from 0, writes 7 as "7"
}

module! {
    /// Writes the integers in a field that are beyond ±(2^53 - 1) as strings, and reads either form.
    ///
    /// ```
    /// #[derive(sensitive_core::Serialize)]
    /// struct Ids(#[serde(with = "sensitive_core::format::js_int")] Vec<u64>);
    ///
    /// assert_eq!(serde_json::to_string(&Ids(vec![7, 1352213368413982722]))?, r#"[7,"1352213368413982722"]"#);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    js_int from super::UNSAFE_IN_JS, writes 7 as 7
}

/// Does what [`js_int`] does, for a whole value.
///
/// Serde buffers flattened fields and untagged or internally tagged enums before it knows their
/// types, so strings are not read as integers there. Put [`js_int`] on those fields. An integer
/// beyond 64 bits is read from a string only, which is how it is written.
///
/// ```
/// use sensitive_core::format::JsSafe;
///
/// let json = serde_json::to_string(&JsSafe((7, u64::MAX)))?;
/// assert_eq!(json, r#"[7,"18446744073709551615"]"#);
/// assert_eq!(serde_json::from_str::<JsSafe<(u8, u64)>>(&json)?.0, (7, u64::MAX));
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JsSafe<T>(pub T);

impl<T: Serialize> Serialize for JsSafe<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        js_int::serialize(&self.0, out)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for JsSafe<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Intercepted(Unquoting, PhantomData).deserialize(input).map(Self)
    }
}

#[derive(Clone, Copy)]
struct Quoting {
    /// The least magnitude that is written as a string.
    least: u128,
}

impl Policy for Quoting {
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        if let Leaf::Json(json) = leaf {
            return OpenedJson::new(self, json).serialize(out);
        }
        if out.is_human_readable()
            && leaf.integer().is_some_and(|magnitude| magnitude >= self.least)
            && let Some(digits) = leaf.text(&mut Leaf::text_space())
        {
            return out.serialize_str(digits);
        }
        leaf.write(out)
    }
}

#[derive(Clone, Copy)]
struct Unquoting;

impl Interceptor for Unquoting {
    fn call<'de, D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        call: Call,
        input: D,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        if call.wants_integer() && input.is_human_readable() {
            input.deserialize_any(EitherForm(visitor))
        } else {
            call.put_to(input, visitor)
        }
    }
}

struct EitherForm<V>(V);

macro_rules! pass_numbers {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: de::Error>(self, number: $type) -> Result<V::Value, E> {
            self.0.$method(number)
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for EitherForm<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)?;
        f.write_str(", as a number or a string")
    }

    pass_numbers!(visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128));

    fn visit_str<E: de::Error>(self, text: &str) -> Result<V::Value, E> {
        // The visitors of narrower types do not take 128-bit numbers.
        match (text.parse::<u128>(), text.parse::<i128>()) {
            (Ok(number), _) => match number.try_into() {
                Ok(narrow) => self.visit_u64(narrow),
                Err(_) => self.visit_u128(number),
            },
            (_, Ok(number)) => match number.try_into() {
                Ok(narrow) => self.visit_i64(narrow),
                Err(_) => self.visit_i128(number),
            },
            _ => Err(E::invalid_value(
                de::Unexpected::Other("a string that is not an integer"),
                &self,
            )),
        }
    }
}
