#[cfg(feature = "obfuscate")]
pub use crate::cipher::IdCipher;
#[cfg(feature = "encrypt")]
pub use crate::cipher::{BlindIndex, FieldCipher};
#[cfg(feature = "encrypt")]
pub use crate::crypto::{Key, KeyId, Keyring};
pub use crate::error::{Error, ErrorKind};
pub use crate::field::column::ColumnType;
#[cfg(feature = "encrypt")]
pub use crate::field::column::{IndexState, Indexed, Inspected};
