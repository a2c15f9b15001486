//! Single values, outside any derived type.

mod field_cipher;
#[cfg(feature = "obfuscate")]
mod id_cipher;

pub use self::field_cipher::FieldCipher;
#[cfg(feature = "obfuscate")]
pub use self::id_cipher::IdCipher;
