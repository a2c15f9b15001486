//! The list of keys in use.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;
use std::{env, fmt};

use zeroize::Zeroizing;

#[cfg(feature = "obfuscate")]
use super::ids::IdKey;
use super::key_text::{self, HOW_TO_MAKE};
use super::schedule::Schedule;
use super::{Key, KeyId};
use crate::error::{Error, ErrorKind};

const KEYS_VARIABLE: &str = "SENSITIVE_KEYS";
pub(super) const INDEX_KEYS_VARIABLE: &str = "SENSITIVE_INDEX_KEYS";

/// A list of keys: the first writes, and all read. It is cheap to clone.
///
/// It parses from keys in hex or base64, separated by commas or line ends. Quotes, `#` comments,
/// CRLF and a byte-order mark are accepted. Its `Debug` shows key ids only.
///
/// ```
/// use sensitive_core::{Key, Keyring};
///
/// let (new, old) = (Key::generate(), Key::generate());
/// let token = Keyring::new(old.clone()).field("card").encrypt("4111")?;
///
/// let keys: Keyring = format!("{}, {} # retiring", new.expose_hex(), old.expose_hex()).parse()?;
/// assert_eq!(keys.field("card").decrypt::<String>(&token)?, "4111");
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Keyring(Arc<Keys>);

#[derive(Clone)]
struct Keys {
    first: Arc<Schedule>,
    older: Vec<Arc<Schedule>>,
    index_key: Option<Arc<Schedule>>,
    old_index_keys: Vec<Arc<Schedule>>,
    #[cfg(feature = "obfuscate")]
    id_key: Option<Arc<IdKey>>,
}

/// The data keys or the index keys.
#[derive(Clone, Copy)]
pub(crate) struct KeyList<'a> {
    pub(crate) first: &'a Schedule,
    older: &'a [Arc<Schedule>],
}

impl<'a> KeyList<'a> {
    pub(crate) fn all(self) -> impl Iterator<Item = &'a Schedule> {
        std::iter::once(self.first).chain(self.older.iter().map(Arc::as_ref))
    }
}

// Keys are taken by value so that they are wiped as soon as their subkeys exist.
#[allow(clippy::needless_pass_by_value)]
impl Keyring {
    /// A keyring with one key.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let keys = Keyring::new(Key::generate());
    /// assert!(keys.field("card").encrypt("4111")?.starts_with("enc1_"));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[must_use]
    pub fn new(key: Key) -> Self {
        Self(Arc::new(Keys {
            first: Arc::new(Schedule::new(&key)),
            older: Vec::new(),
            index_key: None,
            old_index_keys: Vec::new(),
            #[cfg(feature = "obfuscate")]
            id_key: None,
        }))
    }

    /// Adds a key that only reads.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let old = Key::generate();
    /// let token = Keyring::new(old.clone()).field("pin").encrypt(&1234)?;
    /// let keys = Keyring::new(Key::generate()).with_old_key(old);
    /// assert_eq!(keys.field("pin").decrypt::<u32>(&token)?, 1234);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[must_use]
    pub fn with_old_key(mut self, key: Key) -> Self {
        Arc::make_mut(&mut self.0).older.push(Arc::new(Schedule::new(&key)));
        self
    }

    /// Sets the key of [indexed columns](crate::Indexed). It is apart from the list, so that
    /// indexes stay the same through a rotation, and a unique constraint on them holds.
    ///
    /// The installed keyring uses `SENSITIVE_INDEX_KEYS` if it has none. Any other needs its own.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// Keyring::new(Key::generate()).with_index_key(Key::generate()).install();
    /// ```
    #[must_use]
    pub fn with_index_key(mut self, key: Key) -> Self {
        Arc::make_mut(&mut self.0).index_key = Some(Arc::new(Schedule::new(&key)));
        self
    }

    /// Adds an index key that only [`lookup`](crate::Indexed::lookup) uses, to find rows while the
    /// index key is replaced.
    #[must_use]
    pub fn with_old_index_key(mut self, key: Key) -> Self {
        Arc::make_mut(&mut self.0).old_index_keys.push(Arc::new(Schedule::new(&key)));
        self
    }

    /// The id of the key that writes.
    #[must_use]
    pub fn first_key_id(&self) -> KeyId {
        self.first().key_id()
    }

    /// The ids of the keys that read, first key first.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let (new, old) = (Key::generate(), Key::generate());
    /// let ids = [new.id(), old.id()];
    /// assert!(Keyring::new(new).with_old_key(old).key_ids().eq(ids));
    /// ```
    pub fn key_ids(&self) -> impl Iterator<Item = KeyId> {
        self.all().map(Schedule::key_id)
    }

    /// Sets the key of `#[obfuscate]`. It is apart from the list, so that rotation does not
    /// change public ids. A keyring without one uses `SENSITIVE_ID_KEY`.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// let id_key = Key::generate();
    /// let before = Keyring::new(Key::generate()).with_id_key(id_key.clone());
    /// let after = Keyring::new(Key::generate()).with_id_key(id_key);
    /// assert_eq!(before.id("user").obfuscate(7_u64)?, after.id("user").obfuscate(7_u64)?);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[cfg(feature = "obfuscate")]
    #[must_use]
    pub fn with_id_key(mut self, key: Key) -> Self {
        Arc::make_mut(&mut self.0).id_key = Some(Arc::new(IdKey::new(&key)));
        self
    }

    /// The keys in `SENSITIVE_KEYS`, with the index keys in `SENSITIVE_INDEX_KEYS` and the id key
    /// in `SENSITIVE_ID_KEY` if those are set. Call it at start-up to find a missing key before the first request does.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// # // SAFETY: this example has one thread.
    /// # unsafe { std::env::set_var("SENSITIVE_KEYS", Key::generate().expose_hex()) };
    /// Keyring::from_env()?.install();
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`NoKey`](ErrorKind::NoKey) if `SENSITIVE_KEYS` is not set, and
    /// [`BadKey`](ErrorKind::BadKey) if a variable does not parse.
    pub fn from_env() -> Result<Self, Error> {
        let Some(text) = variable(KEYS_VARIABLE) else {
            return Err(Error::new(
                ErrorKind::NoKey,
                format!(
                    "no key is set; {HOW_TO_MAKE}, then put it in `{KEYS_VARIABLE}` or call `Keyring::install`"
                ),
            ));
        };
        let mut keyring = Self::from_text(&text, KEYS_VARIABLE)?;
        if let Some(Self(index_keys)) = index_keys_from_env()? {
            let keys = Arc::make_mut(&mut keyring.0);
            keys.index_key = Some(Arc::clone(&index_keys.first));
            keys.old_index_keys.clone_from(&index_keys.older);
        }
        #[cfg(feature = "obfuscate")]
        if let Some(key) = id_key_from_env()? {
            return Ok(keyring.with_id_key(key));
        }
        Ok(keyring)
    }

    /// The keys in a text file of up to 64 KiB, in UTF-8 or UTF-16.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring};
    ///
    /// # let path = std::env::temp_dir().join(format!("keys-{}.txt", std::process::id()));
    /// std::fs::write(&path, format!("# newest first\r\n{}\r\n", Key::generate().expose_hex()))?;
    /// Keyring::from_file(&path)?.install();
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`BadKey`](ErrorKind::BadKey) if the file cannot be read or does not parse. The message
    /// leaves out the path, in case a key was passed in its place.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut text = Zeroizing::new(Vec::with_capacity(key_text::MAX_BYTES + 1));
        File::open(path)
            .and_then(|file| file.take(key_text::MAX_BYTES as u64 + 1).read_to_end(&mut text))
            .map_err(|error| {
                Error::new(ErrorKind::BadKey, format!("cannot read the key file: {}", error.kind()))
            })?;
        Self::from_text(&text, "the key file")
    }

    fn from_text(text: &[u8], origin: &str) -> Result<Self, Error> {
        let keys = key_text::parse(text, origin)?;
        let mut keys = keys.iter().map(|bytes| Key::from_bytes(**bytes));
        let first = keys.next().expect("parsing gives at least one key");
        Ok(keys.fold(Self::new(first), Self::with_old_key))
    }

    pub(crate) fn first(&self) -> &Schedule {
        &self.0.first
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Schedule> {
        self.data_keys().all()
    }

    pub(crate) fn data_keys(&self) -> KeyList<'_> {
        KeyList { first: &self.0.first, older: &self.0.older }
    }

    pub(super) fn index_keys(&self) -> Option<KeyList<'_>> {
        Some(KeyList { first: self.0.index_key.as_deref()?, older: &self.0.old_index_keys })
    }

    pub(super) fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    #[cfg(feature = "obfuscate")]
    pub(super) fn id_key(&self) -> Option<&IdKey> {
        self.0.id_key.as_deref()
    }
}

/// Deployment tools often pass an unset variable on as an empty one.
fn variable(name: &str) -> Option<Zeroizing<Vec<u8>>> {
    env::var_os(name)
        .filter(|text| !text.is_empty())
        .map(|text| Zeroizing::new(text.into_encoded_bytes()))
}

/// The index keys, as the list of a keyring.
pub(super) fn index_keys_from_env() -> Result<Option<Keyring>, Error> {
    variable(INDEX_KEYS_VARIABLE)
        .map(|text| Keyring::from_text(&text, INDEX_KEYS_VARIABLE))
        .transpose()
}

#[cfg(feature = "obfuscate")]
pub(super) fn id_key_from_env() -> Result<Option<Key>, Error> {
    const NAME: &str = "SENSITIVE_ID_KEY";
    variable(NAME).map(|text| super::key::only_key(&text, NAME)).transpose()
}

impl FromStr for Keyring {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_text(text.as_bytes(), "the key text")
    }
}

impl fmt::Debug for Keyring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ids: Vec<_> = self.key_ids().map(|id| id.to_string()).collect();
        f.debug_struct("Keyring").field("key_ids", &ids).finish_non_exhaustive()
    }
}
