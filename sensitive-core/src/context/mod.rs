//! The view, keys and audiences that a serde call runs under.

pub(crate) mod applied;
#[cfg(feature = "encrypt")]
mod key_scope;
#[cfg(feature = "encrypt")]
pub(crate) mod keys;
pub(crate) mod last_error;
pub(crate) mod scope;

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use serde::Serialize;

pub use self::applied::{Applied, masked, revealed, stored};
#[cfg(feature = "encrypt")]
pub use self::key_scope::{KeyScope, Scoped};
#[cfg(feature = "encrypt")]
use crate::crypto::Keyring;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Plain,
    Masked,
    Stored,
    Revealed,
}

/// A group of readers for whom `reveal = [...]` lifts a mask. Audiences are equal by name.
///
/// ```
/// use sensitive_core::{Audience, Context, Sensitive, Serialize};
///
/// const SUPPORT: Audience = Audience::new("support");
///
/// #[derive(Serialize, Sensitive)]
/// struct Phone(#[sensitive(phone, reveal = [SUPPORT])] &'static str);
///
/// let support = Context::new().audience(SUPPORT);
/// assert_eq!(serde_json::to_value(Phone("555-0123"))?, "***-0123");
/// assert_eq!(serde_json::to_value(support.apply(&Phone("555-0123")))?, "555-0123");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Audience(&'static str);

impl Audience {
    /// The audience with this name.
    ///
    /// ```
    /// use sensitive_core::Audience;
    ///
    /// assert_ne!(Audience::new("support"), Audience::new("billing"));
    /// ```
    #[must_use]
    pub const fn new(name: &'static str) -> Self {
        Self(name)
    }
}

/// A view, with the keys, binding, audiences and values to use in it. It is cheap to clone.
///
/// | Field | `new()` | `masked()` | `stored()` | `revealed()` |
/// |---|---|---|---|---|
/// | `#[sensitive(...)]` | masked | masked | clear | clear |
/// | `#[sensitive(..., log_only)]` | clear | masked | clear | clear |
/// | `#[encrypt]` | token | `"****"` | token | clear |
/// | `#[encrypt]` and `#[sensitive(...)]` | token | masked | token | clear |
/// | `#[encrypt(at_rest)]` | clear | `"****"` | token | clear |
/// | `#[encrypt(at_rest)]` and `#[sensitive(...)]` | as the mask alone | masked | token | clear |
/// | `#[obfuscate]` | other number | `"****"` | clear | clear |
///
/// A context is in force only inside one synchronous call of [`apply`](Self::apply) or
/// [`run`](Self::run), so it never crosses an `.await`. An inner context has its own view,
/// audiences and values, and inherits the keys and binding unless it sets them.
///
/// ```
/// use sensitive_core::{Context, Deserialize, Key, Keyring, Sensitive, Serialize};
///
/// #[derive(Serialize, Deserialize, Sensitive)]
/// struct Account {
///     #[encrypt]
///     balance: u64,
/// }
///
/// let tenant = Context::stored().keyring(Keyring::new(Key::generate())).bind("tenant-7");
/// let row = serde_json::to_string(&tenant.apply(&Account { balance: 250 }))?;
/// let back: Account = tenant.run(|| serde_json::from_str(&row))?;
/// assert_eq!(back.balance, 250);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone)]
pub struct Context {
    view: View,
    audiences: Option<Arc<[Audience]>>,
    values: Option<Arc<[Arc<dyn Any + Send + Sync>]>>,
    #[cfg(feature = "encrypt")]
    keys: keys::Keys,
}

impl Context {
    #[inline]
    pub(crate) const fn of(view: View) -> Self {
        Self {
            view,
            audiences: None,
            values: None,
            #[cfg(feature = "encrypt")]
            keys: keys::Keys::NONE,
        }
    }

    /// The plain view, which a serde call has when no context is in force. It is for API responses.
    ///
    /// ```
    /// # use sensitive_core::{Context, Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// struct Name(#[sensitive(name, log_only)] &'static str);
    ///
    /// assert_eq!(serde_json::to_value(Context::new().apply(&Name("Maria")))?, "Maria");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self::of(View::Plain)
    }

    /// The view for logs, in which every protected field is masked. It reads as the plain view does.
    ///
    /// ```
    /// # use sensitive_core::{Context, Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// struct Name(#[sensitive(name, log_only)] &'static str);
    ///
    /// assert_eq!(serde_json::to_value(Context::masked().apply(&Name("Maria")))?, "M****");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[must_use]
    #[inline]
    pub const fn masked() -> Self {
        Self::of(View::Masked)
    }

    /// The view for storage, which encrypts and loses nothing.
    ///
    /// ```
    /// # use sensitive_core::{Context, Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// struct Name(#[sensitive(name)] &'static str);
    ///
    /// assert_eq!(serde_json::to_value(Context::stored().apply(&Name("Maria")))?, "Maria");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[must_use]
    pub const fn stored() -> Self {
        Self::of(View::Stored)
    }

    /// The view in which everything is written and read in the clear.
    ///
    /// ```
    /// # use sensitive_core::{Context, Deserialize, Sensitive};
    /// #[derive(Deserialize, Sensitive)]
    /// struct Pin(#[encrypt] u32);
    ///
    /// let pin: Pin = Context::revealed().run(|| serde_json::from_str("1234"))?;
    /// assert_eq!(pin.0, 1234);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[must_use]
    pub const fn revealed() -> Self {
        Self::of(View::Revealed)
    }

    /// Uses these keys in place of the process's.
    ///
    /// ```
    /// # use sensitive_core::{Context, Key, Keyring, Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// struct Pin(#[encrypt] u32);
    ///
    /// let tenant = Context::new().keyring(Keyring::new(Key::generate()));
    /// assert!(serde_json::to_string(&tenant.apply(&Pin(1234)))?.starts_with("\"enc1_"));
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[cfg(feature = "encrypt")]
    #[must_use]
    pub fn keyring(mut self, keys: Keyring) -> Self {
        self.keys = self.keys.with_keyring(keys);
        self
    }

    /// Ties tokens to a tenant or a row: they open only under the same bytes. A later call
    /// replaces an earlier one.
    ///
    /// ```
    /// # use sensitive_core::{Context, Deserialize, Key, Keyring, Sensitive, Serialize};
    /// #[derive(Serialize, Deserialize, Sensitive)]
    /// struct Pin(#[encrypt] u32);
    ///
    /// Keyring::new(Key::generate()).install();
    /// let json = serde_json::to_string(&Context::new().bind("row 1").apply(&Pin(1234)))?;
    /// assert!(Context::new().bind("row 2").run(|| serde_json::from_str::<Pin>(&json)).is_err());
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[cfg(feature = "encrypt")]
    #[must_use]
    pub fn bind(mut self, binding: impl AsRef<[u8]>) -> Self {
        self.keys = self.keys.with_binding(binding.as_ref());
        self
    }

    /// Adds an audience, which lifts the masks that name it. It never replaces a token.
    ///
    /// ```
    /// # use sensitive_core::{Audience, Context, Sensitive, Serialize};
    /// const ADMIN: Audience = Audience::new("admin");
    ///
    /// #[derive(Serialize, Sensitive)]
    /// struct Note(#[sensitive(reveal = [ADMIN])] &'static str);
    ///
    /// assert_eq!(serde_json::to_value(Context::new().audience(ADMIN).apply(&Note("hi")))?, "hi");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[must_use]
    pub fn audience(mut self, audience: Audience) -> Self {
        self.audiences = Some(self.audiences().iter().copied().chain([audience]).collect());
        self
    }

    /// Adds a value for `#[sensitive(with = ...)]` functions to [`get`](Self::get). It replaces
    /// an earlier value of the same type.
    ///
    /// ```
    /// # use sensitive_core::{Context, Sensitive, Serialize};
    /// struct Locale(&'static str);
    ///
    /// fn hidden(_: &str, context: &Context) -> String {
    ///     match context.get::<Locale>() {
    ///         Some(Locale("pt")) => "oculto".into(),
    ///         _ => "hidden".into(),
    ///     }
    /// }
    ///
    /// #[derive(Serialize, Sensitive)]
    /// struct Note(#[sensitive(with = hidden)] &'static str);
    ///
    /// let portuguese = Context::new().with(Locale("pt"));
    /// assert_eq!(serde_json::to_value(portuguese.apply(&Note("secret")))?, "oculto");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[must_use]
    pub fn with<T: Any + Send + Sync>(mut self, value: T) -> Self {
        let others = self.values().iter().filter(|other| !other.is::<T>()).cloned();
        self.values = Some(others.chain([Arc::new(value) as _]).collect());
        self
    }

    /// The value of this type that [`with`](Self::with) added.
    ///
    /// ```
    /// let context = sensitive_core::Context::new().with(2_u8);
    /// assert_eq!(context.get::<u8>(), Some(&2));
    /// assert_eq!(context.get::<u16>(), None);
    /// ```
    #[must_use]
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.values().iter().find_map(|value| value.downcast_ref())
    }

    /// Wraps a value, or a reference to one, so that it serializes under this context.
    ///
    /// ```
    /// # use sensitive_core::{Context, Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// struct Secret(#[sensitive] &'static str);
    ///
    /// let secrets = [Secret("a"), Secret("b")];
    /// assert_eq!(serde_json::to_string(&Context::stored().apply(&secrets))?, r#"["a","b"]"#);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    pub fn apply<T: Serialize>(&self, value: T) -> Applied<T> {
        Applied::new(self.clone(), value)
    }

    /// Runs a synchronous closure under this context, which is how one reads. The context before
    /// it is restored afterwards, even on a panic. A future or iterator that the closure returns
    /// does not run under it. Do not start an executor inside it, as its other tasks would run in
    /// this view. To set keys and choose no view, use a `KeyScope`.
    ///
    /// ```
    /// # use sensitive_core::{Context, Deserialize, Sensitive};
    /// #[derive(Deserialize, Sensitive)]
    /// struct Id(#[obfuscate] u64);
    ///
    /// assert_eq!(Context::stored().run(|| serde_json::from_str::<Id>("7"))?.0, 7);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[inline]
    pub fn run<R>(&self, work: impl FnOnce() -> R) -> R {
        let _restore = scope::enter(self);
        work()
    }

    fn audiences(&self) -> &[Audience] {
        self.audiences.as_deref().unwrap_or_default()
    }

    fn values(&self) -> &[Arc<dyn Any + Send + Sync>] {
        self.values.as_deref().unwrap_or_default()
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("view", &self.view)
            .field("audiences", &self.audiences())
            .finish_non_exhaustive()
    }
}
