//! The crate's one error type.

use std::borrow::Cow;
use std::fmt;

/// Why a value could not be protected or read back.
///
/// It names the field and the cause. It never holds a value or a key, and so has no
/// [`source`](std::error::Error::source): other libraries' errors quote their input.
/// Inside a serde call it reaches you as the format's own error, with the same text, and
/// [`Error::behind`] gives it back.
///
/// ```
/// use sensitive_core::Mask;
///
/// let error = Mask::card().keep_back(6).unwrap_err();
/// assert!(error.to_string().contains("PCI DSS"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Inner>);

#[derive(Clone, PartialEq, Eq)]
struct Inner {
    kind: ErrorKind,
    cause: Cow<'static, str>,
    field: Option<String>,
    owner: Option<&'static str>,
}

/// The cause of an [`Error`], for code that handles some causes differently.
///
/// ```
/// use sensitive_core::{ErrorKind, Mask};
///
/// assert_eq!(Mask::email().width(4).unwrap_err().kind(), ErrorKind::BadRule);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No key is installed, in the context or in the environment.
    NoKey,
    /// Key text or a key file could not be read.
    BadKey,
    /// The token was written with a key that the keyring lacks.
    UnknownKey,
    /// A token was expected and something else was found.
    NotAToken,
    /// The token is damaged, or belongs to another label or binding.
    Authentication,
    /// A value, or the content of a token, does not fit the type it is read into.
    WrongType,
    /// The input is over a size or nesting limit.
    TooLarge,
    /// The value cannot be written without loss, or its `Serialize` failed.
    Unwritable,
    /// A `reject_masked` field was sent its own masked output.
    LooksMasked,
    /// An id is outside the range that `#[obfuscate]` maps.
    OutOfRange,
    /// A rule is invalid.
    BadRule,
    /// Bytes given to path rules are not JSON in UTF-8.
    InvalidJson,
    /// A required path matched nothing.
    Unmatched,
    /// A reader, a writer or the operating system failed.
    Io,
    /// A token was found where the view holds the value itself, or an `explicit` type had no view.
    WrongView,
}

/// What an error calls a field: its serialized name, label or path, and its type if it has one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldName<'a> {
    pub(crate) name: &'a str,
    pub(crate) owner: Option<&'static str>,
}

impl Error {
    /// `cause` must hold nothing taken from a value or a key.
    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<Cow<'static, str>>) -> Self {
        Self(Box::new(Inner { kind, cause: cause.into(), field: None, owner: None }))
    }

    /// Names the field, unless a field nested inside it is named already.
    #[cold]
    pub(crate) fn at(mut self, field: FieldName<'_>) -> Self {
        if self.0.field.is_none() {
            self.0.field = Some(field.name.to_owned());
            self.0.owner = field.owner;
        }
        self
    }

    /// Puts a more telling cause before the present one.
    pub(crate) fn because(mut self, cause: &str) -> Self {
        self.0.cause = format!("{cause}: {}", self.0.cause).into();
        self
    }

    /// The cause.
    ///
    /// ```
    /// use sensitive_core::{ErrorKind, Keyring};
    ///
    /// assert_eq!("hunter2".parse::<Keyring>().unwrap_err().kind(), ErrorKind::BadKey);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The serialized name, label or path of the field, if the error concerns one.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let keys = Keyring::new(Key::generate());
    /// let error = keys.field("card").decrypt::<String>("4111").unwrap_err();
    /// assert_eq!(error.field(), Some("card"));
    /// ```
    #[must_use]
    pub fn field(&self) -> Option<&str> {
        self.0.field.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.field, self.0.owner) {
            (Some(field), Some(owner)) => write!(f, "field `{field}` of `{owner}`: ")?,
            (Some(field), None) => write!(f, "field `{field}`: ")?,
            (None, _) => {}
        }
        f.write_str(&self.0.cause)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.0.kind)
            .field("message", &self.to_string())
            .finish()
    }
}

impl std::error::Error for Error {}
