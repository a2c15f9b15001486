//! Everything that is guessed from a crate's name, a type's name or the place of a call.
//!
//! Each file says why the fact cannot be asked for, and names the test that fails if the other
//! crate changes.

pub mod database_rows;
pub mod field_types;
pub mod map_keys;
pub mod private_names;
pub mod text_formats;
pub mod untyped_formats;
pub mod validator;
