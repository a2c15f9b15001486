//! The keys of the process.

use std::sync::{Arc, OnceLock};

use arc_swap::ArcSwapOption;

use super::Keyring;
use super::key_text::HOW_TO_MAKE;
use super::keyring::{INDEX_KEYS_VARIABLE, KeyList, index_keys_from_env};
#[cfg(feature = "obfuscate")]
use super::{ids::IdKey, keyring::id_key_from_env};
use crate::error::{Error, ErrorKind};

static INSTALLED: ArcSwapOption<Keyring> = ArcSwapOption::const_empty();

impl Keyring {
    /// Makes this the keyring of the process, used wherever a [`Context`](crate::Context) sets
    /// none. It can be called again while other threads work.
    ///
    /// ```
    /// use sensitive_core::{Key, Keyring, Sensitive, Serialize};
    ///
    /// #[derive(Serialize, Sensitive)]
    /// struct Pin(#[encrypt(label = "pin")] u32);
    ///
    /// Keyring::new(Key::generate()).install();
    /// assert!(serde_json::to_string(&Pin(1234))?.starts_with("\"enc1_"));
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    pub fn install(&self) {
        INSTALLED.store(Some(Arc::new(self.clone())));
    }
}

/// Uses the installed keyring, installing the environment's if there is none.
pub(crate) fn with_keyring<R>(work: impl FnOnce(&Keyring) -> Result<R, Error>) -> Result<R, Error> {
    if let Some(keyring) = INSTALLED.load().as_deref() {
        return work(keyring);
    }
    let from_env = Arc::new(Keyring::from_env()?);
    // A keyring that another thread installed meanwhile wins.
    let earlier = INSTALLED.compare_and_swap(&None::<Arc<Keyring>>, Some(Arc::clone(&from_env)));
    work(earlier.as_deref().unwrap_or(&from_env))
}

/// Uses the installed keyring, if there is one.
#[cfg(feature = "obfuscate")]
pub(crate) fn with_optional_keyring<R>(work: impl FnOnce(Option<&Keyring>) -> R) -> R {
    work(INSTALLED.load().as_deref())
}

/// The keyring's index keys. Only the installed keyring falls back on the environment's: under
/// those, a tenant's indexes would outlive its keys.
pub(crate) fn index_keys(keyring: &Keyring) -> Result<KeyList<'_>, Error> {
    static FROM_ENV: OnceLock<Keyring> = OnceLock::new();
    if let Some(keys) = keyring.index_keys() {
        return Ok(keys);
    }
    let missing = |cure: String| {
        Error::new(ErrorKind::NoKey, format!("no index key is set; {HOW_TO_MAKE}, then {cure}"))
    };
    if !INSTALLED.load().as_deref().is_some_and(|installed| installed.is_clone_of(keyring)) {
        return Err(missing(format!(
            "call `Keyring::with_index_key`, as this keyring is not the installed one and does not use `{INDEX_KEYS_VARIABLE}`"
        )));
    }
    if let Some(keys) = FROM_ENV.get() {
        return Ok(keys.data_keys());
    }
    let keys = index_keys_from_env()?.ok_or_else(|| {
        missing(format!("put it in `{INDEX_KEYS_VARIABLE}` or call `Keyring::with_index_key`"))
    })?;
    Ok(FROM_ENV.get_or_init(|| keys).data_keys())
}

/// The keyring's id key, or else the environment's.
#[cfg(feature = "obfuscate")]
pub(crate) fn id_key(keyring: Option<&Keyring>) -> Result<&IdKey, Error> {
    static FROM_ENV: OnceLock<IdKey> = OnceLock::new();
    if let Some(key) = keyring.and_then(Keyring::id_key).or_else(|| FROM_ENV.get()) {
        return Ok(key);
    }
    let key = id_key_from_env()?.ok_or_else(|| {
            Error::new(
                ErrorKind::NoKey,
                format!("no id key is set; {HOW_TO_MAKE}, then put it in `SENSITIVE_ID_KEY` or call `Keyring::with_id_key`"),
            )
        })?;
    Ok(FROM_ENV.get_or_init(|| IdKey::new(&key)))
}
