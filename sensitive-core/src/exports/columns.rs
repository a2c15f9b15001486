#[cfg(feature = "obfuscate")]
pub use crate::cipher::IdCipher;
#[cfg(feature = "encrypt")]
pub use crate::cipher::{BlindIndex, FieldCipher};
#[cfg(feature = "encrypt")]
pub use crate::crypto::{Key, Keyring};
pub use crate::error::{Error, ErrorKind};
