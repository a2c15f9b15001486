//! Single obfuscated ids, outside any derived type.

use std::sync::Arc;

use crate::crypto::Keyring;
use crate::crypto::ids::Direction;
use crate::crypto::obfuscate::{self, Ids};
use crate::error::{Error, FieldName};

/// Maps the ids of one label as `#[obfuscate]` does, for an id such as a URL's path parameter.
///
/// It takes `u32`, `u64`, `u128`, `i32`, `i64` and `i128`, and an `Option` or `Vec` of them. The
/// type is part of the mapping, so use the field's. Any number maps back to some id: this hides
/// count and order, and does not detect tampering.
///
/// ```
/// use sensitive_core::{Key, Keyring};
///
/// let users = Keyring::new(Key::generate()).with_id_key(Key::generate()).id("user.id");
/// let public = users.obfuscate(23_u64)?;
/// assert_eq!(users.deobfuscate(public)?, 23);
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct IdCipher {
    keyring: Keyring,
    label: Arc<str>,
    bits: Option<u32>,
}

impl Keyring {
    /// The cipher for single ids with this label.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let keys = Keyring::new(Key::generate()).with_id_key(Key::generate());
    /// assert_ne!(keys.id("user").obfuscate(1_u64)?, keys.id("order").obfuscate(1_u64)?);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn id(&self, label: &str) -> IdCipher {
        IdCipher { keyring: self.clone(), label: label.into(), bits: None }
    }
}

#[allow(clippy::needless_pass_by_value)]
impl IdCipher {
    /// Narrows the range to this many bits, from 32 up. JavaScript's numbers hold 53.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring};
    /// # let keys = Keyring::new(Key::generate()).with_id_key(Key::generate());
    /// assert!(keys.id("user").bits(53).obfuscate(1_u64)? < 1 << 53);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn bits(self, bits: u32) -> Self {
        Self { bits: Some(bits), ..self }
    }

    /// The public form of an id.
    ///
    /// ```
    /// # use sensitive_core::{ErrorKind, Key, Keyring};
    /// # let keys = Keyring::new(Key::generate()).with_id_key(Key::generate());
    /// assert!(keys.id("user").obfuscate(1_i64)? >= 0);
    /// assert_eq!(keys.id("user").obfuscate(-1_i64).unwrap_err().kind(), ErrorKind::OutOfRange);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no id key, the id is outside the range, or `bits` does not fit the type.
    pub fn obfuscate<T: Ids>(&self, id: T) -> Result<T, Error> {
        self.map(&id, Direction::Hide)
    }

    /// The real id behind a public one.
    ///
    /// ```
    /// # use sensitive_core::{Key, Keyring};
    /// # let keys = Keyring::new(Key::generate()).with_id_key(Key::generate());
    /// let path = format!("/users/{}", keys.id("user").obfuscate(23_u64)?);
    /// let public: u64 = path["/users/".len()..].parse()?;
    /// assert_eq!(keys.id("user").deobfuscate(public)?, 23);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`obfuscate`](Self::obfuscate).
    pub fn deobfuscate<T: Ids>(&self, public: T) -> Result<T, Error> {
        self.map(&public, Direction::Recover)
    }

    fn map<T: Ids>(&self, id: &T, direction: Direction) -> Result<T, Error> {
        obfuscate::map(id, Some(&self.keyring), &self.label, self.bits, direction)
            .map_err(|error| error.at(FieldName { name: &self.label, owner: None }))
    }
}
