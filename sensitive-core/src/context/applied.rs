//! A value paired with a context.

use std::fmt;

use serde::{Serialize, Serializer};

use super::{Context, scope};

/// A value that serializes under a [`Context`].
///
/// Its `Display` and `Debug` are the masked view as JSON (pretty with `{:#}`), whatever the view
/// and audiences of this context or of any inside the value. They need no key and never fail: a value that cannot be
/// serialized prints as `"<unserializable>"`.
///
/// ```
/// use sensitive_core::{Sensitive, Serialize, revealed};
///
/// #[derive(Serialize, Sensitive)]
/// struct Secret(#[sensitive] &'static str);
///
/// assert_eq!(serde_json::to_string(&revealed(&Secret("hunter2")))?, r#""hunter2""#);
/// assert_eq!(format!("{:?}", revealed(&Secret("hunter2"))), r#""****""#);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "this only wraps the value; serialize or print it"]
pub struct Applied<T> {
    context: Context,
    value: T,
}

impl<T> Applied<T> {
    pub(super) fn new(context: Context, value: T) -> Self {
        Self { context, value }
    }
}

/// Lets `sensitive-tracing` tell the JSON of an [`Applied`] from other text. It is an empty string,
/// known by its address, so it shows in no output and no text can imitate it.
pub struct JsonMark;

impl JsonMark {
    fn text() -> &'static str {
        // The middle of a static is not the start or the end of anything else.
        static AROUND: [u8; 2] = [0; 2];
        str::from_utf8(&AROUND[1..1]).unwrap_or_default()
    }

    /// Writes the mark, and then `json` in one piece.
    pub fn write(f: &mut fmt::Formatter<'_>, json: &str) -> fmt::Result {
        f.write_str(Self::text())?;
        f.write_str(json)
    }

    /// Whether a piece that a value has written is the mark.
    #[must_use]
    pub fn is(piece: &str) -> bool {
        piece.is_empty() && std::ptr::eq(piece, Self::text())
    }
}

/// The value in the masked view, for logs. Short for `Context::masked().apply(value)`.
///
/// ```
/// use sensitive_core::{Sensitive, Serialize, masked};
///
/// #[derive(Serialize, Sensitive)]
/// struct Login {
///     #[sensitive(email, log_only)]
///     email: &'static str,
///     #[encrypt]
///     pin: u32,
/// }
///
/// let login = Login { email: "maria@example.com", pin: 1234 };
/// assert_eq!(masked(&login).to_string(), r#"{"email":"m****@example.com","pin":"****"}"#);
/// ```
pub fn masked<T: Serialize>(value: T) -> Applied<T> {
    Applied::new(Context::masked(), value)
}

/// The value in the stored view, for a database. Short for `Context::stored().apply(value)`.
///
/// ```
/// use sensitive_core::{Sensitive, Serialize, stored};
///
/// #[derive(Serialize, Sensitive)]
/// struct Email(#[sensitive(email)] &'static str);
///
/// assert_eq!(serde_json::to_value(stored(&Email("maria@example.com")))?, "maria@example.com");
/// # Ok::<(), serde_json::Error>(())
/// ```
pub fn stored<T: Serialize>(value: T) -> Applied<T> {
    Applied::new(Context::stored(), value)
}

/// The value in the clear, for an export. Short for `Context::revealed().apply(value)`.
///
/// ```
/// use sensitive_core::{Sensitive, Serialize, revealed};
///
/// #[derive(Serialize, Sensitive)]
/// struct Pin(#[encrypt] u32);
///
/// assert_eq!(serde_json::to_value(revealed(&Pin(1234)))?, 1234);
/// # Ok::<(), serde_json::Error>(())
/// ```
pub fn revealed<T: Serialize>(value: T) -> Applied<T> {
    Applied::new(Context::revealed(), value)
}

impl<T: Serialize> Serialize for Applied<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let _restore = scope::enter_nested(&self.context);
        self.value.serialize(serializer)
    }
}

impl<T: Serialize> fmt::Display for Applied<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let _restore = scope::enter_printing(&self.context);
        let write =
            if f.alternate() { serde_json::to_string_pretty } else { serde_json::to_string };
        // Returning an error would make `format!` panic, and its text could quote the value.
        JsonMark::write(f, write(&self.value).as_deref().unwrap_or("\"<unserializable>\""))
    }
}

impl<T: Serialize> fmt::Debug for Applied<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
