//! The views table, for reading.
//!
//! The masked view reads as the plain one does: a context chosen for its output must not make
//! a service take clear values where it expects tokens.

use std::any::type_name;
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer};

use super::own_with::{Read, ReadAs};
use super::write::field_of;
use crate::context::last_error;
use crate::context::{View, scope};
use crate::de::ask::{self, Wish};
use crate::de::forward_call::Call;
use crate::de::intercept::Intercepted;
use crate::error::{Error, ErrorKind, FieldName};
use crate::field::audit::{ProtectedField, Sensitive};
use crate::ser::masking::Masking;

/// Stored data must come back whatever it looks like, and holds real ids.
fn is_from_client() -> bool {
    matches!(scope::view(), View::Plain | View::Masked)
}

/// `Vec<Date>` for `alloc::vec::Vec<time::Date>`.
fn without_paths(type_name: &str) -> String {
    let parts = type_name.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
    parts.map(|part| part.rsplit("::").next().unwrap_or(part)).collect()
}

impl ProtectedField {
    #[cold]
    fn scrub<'de, T: Deserialize<'de>, E: serde::de::Error>(&self, error: E, type_name: &str) -> E {
        last_error::scrub(error, || self.invalid(ask::wish_of::<T>(), type_name))
    }

    /// A client reads this, so it has the type's own words for what it takes, and no Rust path.
    #[cold]
    pub(super) fn invalid(&self, wish: Option<Wish>, type_name: &str) -> Error {
        let expected = match wish {
            // The words of an untagged enum are those of serde's buffer.
            None | Some(Wish { call: Call::Any {}, .. }) => {
                format!("a `{}`", without_paths(type_name))
            }
            Some(wish) => wish.expecting,
        };
        let error = Error::new(
            ErrorKind::WrongType,
            format!("the value is not valid; expected {expected}"),
        );
        // The one field of a newtype has no name that a client knows.
        let is_unnamed = |name: &str| name == "0" && self.variant.is_none();
        error.at(match (self.label().filter(|label| *label != "0"), self.serialized.owner) {
            (Some(name), owner) if is_unnamed(self.name) => FieldName { name, owner },
            (None, Some(name)) if is_unnamed(self.name) => FieldName { name, owner: None },
            _ => self.serialized,
        })
    }

    #[inline]
    fn read_clear<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        &self,
        input: D,
        type_name: &'static str,
    ) -> Result<T, D::Error> {
        T::deserialize(input).map_err(|error| self.scrub::<T, _>(error, type_name))
    }

    fn read_rejecting<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        &self,
        input: D,
        type_name: &'static str,
    ) -> Result<T, D::Error> {
        match self.rejecting() {
            Some(seed) => {
                seed.deserialize(input).map_err(|error| self.scrub::<T, _>(error, type_name))
            }
            None => self.read_clear(input, type_name),
        }
    }

    pub(super) fn rejecting<T>(&self) -> Option<Intercepted<Masking<'_>, PhantomData<T>>> {
        let mask = self.mask.as_ref().filter(|_| is_from_client())?;
        Some(Intercepted(Masking { rule: &mask.rule, field: &self.serialized }, PhantomData))
    }

    #[cfg(feature = "encrypt")]
    fn read_encrypted<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        &self,
        input: D,
        type_name: &'static str,
    ) -> Result<T, D::Error> {
        match self.decrypting(type_name) {
            Some(how) => how.read(input),
            None => self.read_clear(input, type_name),
        }
    }

    /// The check covers the plaintext that `accept_plaintext` lets in.
    #[cfg(feature = "encrypt")]
    fn read_encrypted_rejecting<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        &self,
        input: D,
        type_name: &'static str,
    ) -> Result<T, D::Error> {
        match (self.decrypting(type_name), self.rejecting()) {
            (Some(how), Some(seed)) => how.read_seed(seed, input),
            _ => self.read_encrypted(input, type_name),
        }
    }

    #[cfg(feature = "encrypt")]
    pub(super) fn decrypting(
        &self,
        type_name: &'static str,
    ) -> Option<crate::de::decrypt::Decrypting<'static>> {
        let cipher = self.cipher.as_ref().filter(|_| scope::view() != View::Revealed)?;
        Some(crate::de::decrypt::Decrypting {
            field: self.serialized,
            label: cipher.label,
            other_labels: cipher.other_labels,
            accept_plaintext: cipher.accept_plaintext,
            type_name,
        })
    }

    #[cfg(feature = "obfuscate")]
    fn recover_ids<T: crate::crypto::obfuscate::Ids, E: serde::de::Error>(
        &self,
        ids: T,
    ) -> Result<T, E> {
        if is_from_client() {
            self.map_ids(&ids, crate::crypto::ids::Direction::Recover)
                .map_err(last_error::raise_reading)
        } else {
            Ok(ids)
        }
    }
}

/// Defines a field's `deserialize_with`, and a twin for a field that has one of its own.
macro_rules! readers {
    ($plain:ident, $with:ident, $method:ident $(, then $finish:ident where T: $bound:path)?) => {
        #[inline]
        pub fn $plain<'de, M, const FIELD: usize, T, D>(input: D) -> Result<T, D::Error>
        where
            M: Sensitive,
            T: Deserialize<'de> $(+ $bound)?,
            D: Deserializer<'de>,
        {
            let field = field_of::<M, FIELD>();
            field.$method(input, type_name::<T>()) $(.and_then(|value| field.$finish(value)))?
        }

        pub fn $with<'de, M, Owner, const FIELD: usize, T, D>(input: D) -> Result<T, D::Error>
        where
            M: Sensitive + ReadAs<'de, T, Owner, FIELD>,
            Owner: ?Sized,
            $(T: $bound,)?
            D: Deserializer<'de>,
        {
            let field = field_of::<M, FIELD>();
            let read = field.$method::<Read<M, T, Owner, FIELD>, D>(input, type_name::<T>());
            read.map(|read| read.0) $(.and_then(|value| field.$finish(value)))?
        }
    };
}

readers!(read_masked, read_masked_with, read_clear);
readers!(read_rejecting, read_rejecting_with, read_rejecting);
#[cfg(feature = "encrypt")]
readers!(read_encrypted, read_encrypted_with, read_encrypted);
#[cfg(feature = "encrypt")]
readers!(read_encrypted_rejecting, read_encrypted_rejecting_with, read_encrypted_rejecting);
#[cfg(feature = "encrypt")]
readers!(read_at_rest, read_at_rest_with, read_at_rest);
#[cfg(feature = "encrypt")]
readers!(read_at_rest_rejecting, read_at_rest_rejecting_with, read_at_rest_rejecting);
#[cfg(feature = "obfuscate")]
readers!(read_obfuscated, read_obfuscated_with, read_clear, then recover_ids where T: crate::crypto::obfuscate::Ids);
