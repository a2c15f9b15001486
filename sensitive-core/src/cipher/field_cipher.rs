//! Single tokens, outside any derived type.

use std::any::type_name;
use std::fmt;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use zeroize::Zeroizing;

use crate::context::scope;
use crate::crypto::token::{Message, Mode, Place};
use crate::crypto::{Key, Keyring, cell};
use crate::de::decrypt;
use crate::error::{Error, FieldName};
use crate::ser::encrypt;

/// Makes and opens the tokens of one label, the same ones as `#[encrypt]` does.
///
/// It uses its own keyring and binding, whatever [`Context`](crate::Context) is in force.
///
/// ```
/// use sensitive_core::{Key, Keyring};
///
/// let card = Keyring::new(Key::generate()).field("card").bind("customer 7");
/// let token = card.encrypt("4111111111111111")?;
/// assert_eq!(card.decrypt::<String>(&token)?, "4111111111111111");
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct FieldCipher {
    keyring: Keyring,
    label: Arc<str>,
    binding: Arc<[u8]>,
    mode: Mode,
}

impl Keyring {
    /// The cipher for single tokens with this label, such as a database column's.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let keys = Keyring::new(Key::generate());
    /// let token = keys.field("card").encrypt("4111")?;
    /// assert!(keys.field("phone").decrypt::<String>(&token).is_err());
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn field(&self, label: &str) -> FieldCipher {
        FieldCipher {
            keyring: self.clone(),
            label: label.into(),
            binding: Arc::default(),
            mode: Mode::Randomized,
        }
    }
}

impl FieldCipher {
    /// Ties tokens to these bytes, as [`Context::bind`](crate::Context::bind) does.
    ///
    /// ```
    /// # let keys = sensitive_core::Keyring::new(sensitive_core::Key::generate());
    /// let token = keys.field("pin").bind("row 1").encrypt(&1234)?;
    /// assert!(keys.field("pin").bind("row 2").decrypt::<u32>(&token).is_err());
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn bind(self, binding: impl AsRef<[u8]>) -> Self {
        Self { binding: binding.as_ref().into(), ..self }
    }

    /// Makes equal values give equal tokens.
    ///
    /// ```
    /// # let keys = sensitive_core::Keyring::new(sensitive_core::Key::generate());
    /// let id = keys.field("account.id").deterministic();
    /// assert_eq!(id.encrypt(&23)?, id.encrypt(&23)?);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn deterministic(self) -> Self {
        Self { mode: Mode::Deterministic, ..self }
    }

    /// The value's token under the first key.
    ///
    /// ```
    /// # let keys = sensitive_core::Keyring::new(sensitive_core::Key::generate());
    /// assert!(keys.field("tags").encrypt(&["a", "b"])?.starts_with("enc1_"));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the value is over 64 MiB as JSON or would not come back equal, and for a map in a
    /// deterministic token.
    pub fn encrypt<T: Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        self.naming(|| {
            let (message, _) = encrypt::plaintext(value, self.mode)?;
            message.seal(self.keyring.first(), self.place(), self.mode)
        })
    }

    /// The value in a token, or in an indexed cell, written under any of the keys.
    ///
    /// ```
    /// # let keys = sensitive_core::Keyring::new(sensitive_core::Key::generate());
    /// let token = keys.field("pin").encrypt(&1234)?;
    /// assert_eq!(keys.field("pin").decrypt::<u32>(&token)?, 1234);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not a token, its key is unknown, it fails authentication or it holds no `T`.
    pub fn decrypt<T: DeserializeOwned>(&self, token: &str) -> Result<T, Error> {
        self.naming(|| {
            let (message, _) = Message::open(cell::split(token).1, &self.keyring, self.place())?;
            let _restore = scope::enter_clear();
            let value = serde_json::from_slice(message.plaintext());
            value.map_err(|_| decrypt::wrong_type_inside(type_name::<T>()))
        })
    }

    /// The same value under the first key, with the same label and binding. A deterministic
    /// token stays deterministic and a randomized one randomized, however this cipher is set.
    /// An indexed cell keeps its index.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let (old, new) = (Key::generate(), Key::generate());
    /// let token = Keyring::new(old.clone()).field("pin").encrypt(&1234)?;
    /// let token = Keyring::new(new.clone()).with_old_key(old).field("pin").rewrap(&token)?;
    /// assert_eq!(Keyring::new(new).field("pin").decrypt::<u32>(&token)?, 1234);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not a token, its key is unknown or it fails authentication.
    pub fn rewrap(&self, token: &str) -> Result<String, Error> {
        self.naming(|| cell::rewrap(token, &self.keyring, self.place()))
    }

    /// The value's deterministic token under every key, first key first, to find rows during
    /// a rotation.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let old = Key::generate();
    /// let row = Keyring::new(old.clone()).field("email").deterministic().encrypt("a@b.example")?;
    /// let keys = Keyring::new(Key::generate()).with_old_key(old);
    /// assert!(keys.field("email").lookup("a@b.example")?.contains(&row));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for a deterministic [`encrypt`](Self::encrypt).
    pub fn lookup<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<String>, Error> {
        self.naming(|| {
            let (message, _) = encrypt::plaintext(value, Mode::Deterministic)?;
            self.keyring
                .all()
                .map(|key| message.clone().seal(key, self.place(), Mode::Deterministic))
                .collect()
        })
    }

    /// A key as a token, to keep in a database: a tenant's own key under the service's, say.
    /// [`rewrap`](Self::rewrap) moves it to a new key like any other token.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let wrapper = Keyring::new(Key::generate()).field("tenant.key").bind("tenant-7");
    /// let row = wrapper.wrap_key(&Key::generate())?;
    /// let tenant_keys = Keyring::new(wrapper.unwrap_key(&row)?);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the label or the binding is over its limit.
    pub fn wrap_key(&self, key: &Key) -> Result<String, Error> {
        let hex = Zeroizing::new(key.expose_hex());
        self.naming(|| {
            // A new message has room for it and is sealed in place, so that no copy of the key is left behind.
            let mut message = Message::new();
            [b"\"", hex.as_bytes(), b"\""].into_iter().try_for_each(|part| message.push(part))?;
            message.seal(self.keyring.first(), self.place(), self.mode)
        })
    }

    /// The key that [`wrap_key`](Self::wrap_key) put in a token.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let (wrapper, key) = (Keyring::new(Key::generate()).field("tenant.key"), Key::generate());
    /// assert_eq!(wrapper.unwrap_key(&wrapper.wrap_key(&key)?)?.expose_hex(), key.expose_hex());
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`decrypt`](Self::decrypt), and if the token holds no key.
    pub fn unwrap_key(&self, token: &str) -> Result<Key, Error> {
        self.naming(|| {
            let (message, _) = Message::open(token, &self.keyring, self.place())?;
            let key = serde_json::from_slice::<&str>(message.plaintext()).ok().map(str::parse);
            message.wipe();
            key.and_then(Result::ok).ok_or_else(|| decrypt::wrong_type_inside("Key"))
        })
    }

    fn place(&self) -> Place<'_> {
        Place { label: &self.label, binding: &self.binding }
    }

    fn naming<R>(&self, work: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
        work().map_err(|error| error.at(FieldName { name: &self.label, owner: None }))
    }
}

impl fmt::Debug for FieldCipher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FieldCipher")
            .field("label", &self.label)
            .field("mode", &self.mode)
            .finish_non_exhaustive()
    }
}
