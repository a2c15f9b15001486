//! The server's keys: reading them, publishing them, and opening an envelope with one.

mod ecdh;
mod jwk;
mod key;
mod material;
mod pem;
mod rsa;
mod set;
mod text;

pub use key::ServerKey;
pub use set::KeySet;
