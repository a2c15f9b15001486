//! A view that travels in a type, for libraries that call serde with no context.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::context::{View, scope};

/// A value that is written and read in the stored view, wherever a library calls serde.
///
/// Put it around anything that goes to a cache, a session, a queue or a JSON column, and around
/// the type that you read back. It adds nothing to the data, and uses the keys and binding in force.
///
/// ```
/// use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize, Stored};
///
/// #[derive(Serialize, Deserialize, Sensitive)]
/// struct User {
///     #[sensitive(phone)]
///     phone: String,
///     #[encrypt(at_rest, label = "user.ssn")]
///     ssn: String,
/// }
///
/// Keyring::new(Key::generate()).install();
/// let user = User { phone: "555-0123".into(), ssn: "078-05-1120".into() };
///
/// let cached = serde_json::to_string(&Stored(&user))?;
/// assert!(cached.starts_with(r#"{"phone":"555-0123","ssn":"enc1_"#));
/// assert_eq!(serde_json::from_str::<Stored<User>>(&cached)?.ssn, "078-05-1120");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stored<T>(pub T);

/// A value that is written and read in the plain view, which is the one for API responses.
///
/// A serde call has that view by default, so only a type with `#[sensitive(explicit)]` needs this.
/// Like an inner [`Context`](crate::Context), it has no audience.
///
/// ```
/// use sensitive_core::{Plain, Sensitive, Serialize};
///
/// #[derive(Serialize, Sensitive)]
/// #[sensitive(explicit)]
/// struct Phone(#[sensitive(phone)] &'static str);
///
/// assert!(serde_json::to_string(&Phone("555-0123")).is_err());
/// assert_eq!(serde_json::to_value(Plain(Phone("555-0123")))?, "***-0123");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Plain<T>(pub T);

macro_rules! wrappers {
    ($($wrapper:ident)*) => {$(
        impl<T: Serialize> Serialize for $wrapper<T> {
            fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                let _restore = scope::enter_wrapper(View::$wrapper);
                self.0.serialize(out)
            }
        }

        impl<'de, T: Deserialize<'de>> Deserialize<'de> for $wrapper<T> {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                let _restore = scope::enter_wrapper(View::$wrapper);
                T::deserialize(input).map(Self)
            }
        }

        impl<T> Deref for $wrapper<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T> DerefMut for $wrapper<T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut self.0
            }
        }
    )*};
}

wrappers!(Stored Plain);
