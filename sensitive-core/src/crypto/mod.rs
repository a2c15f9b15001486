//! Keys, and bytes to tokens. Nothing here knows of serializers or contexts.

mod aead;
pub(crate) mod blind_index;
pub(crate) mod cell;
pub(crate) mod hash;
#[cfg(feature = "obfuscate")]
pub(crate) mod ids;
pub(crate) mod installed;
mod key;
mod key_id;
mod key_text;
mod keyring;
mod nonce;
#[cfg(feature = "obfuscate")]
pub(crate) mod obfuscate;
mod random;
mod schedule;
pub(crate) mod token;

pub use self::key::Key;
pub use self::key_id::KeyId;
pub(crate) use self::keyring::KeyList;
pub use self::keyring::Keyring;
