//! Single values, outside any derived type.

mod blind_index;
mod field_cipher;
#[cfg(feature = "obfuscate")]
mod id_cipher;
mod normalize;

pub use self::blind_index::BlindIndex;
pub use self::field_cipher::FieldCipher;
#[cfg(feature = "obfuscate")]
pub use self::id_cipher::IdCipher;
