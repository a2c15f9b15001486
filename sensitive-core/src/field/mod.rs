//! What a field's rule does in each view, and the table of a type's rules.
//!
//! Throughout, `M` is the hidden marker type that holds a derived type's table, and `FIELD` is a
//! place in that table.

#[cfg(feature = "encrypt")]
#[doc(hidden)]
pub(crate) mod at_rest;
pub(crate) mod audit;
pub(crate) mod column;
#[doc(hidden)]
pub(crate) mod explicit;
#[doc(hidden)]
pub(crate) mod own_with;
#[doc(hidden)]
pub(crate) mod read;
#[doc(hidden)]
pub mod schema;
#[cfg(feature = "secrecy")]
#[doc(hidden)]
pub(crate) mod secrecy;
#[doc(hidden)]
pub(crate) mod strict;
#[doc(hidden)]
pub(crate) mod write;
