//! The views table for `#[encrypt(at_rest)]`, and the checks that it shares with token columns.

use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeOwned, DeserializeSeed, Deserializer};
use serde::{Serialize, Serializer};

use crate::context::{View, keys, last_error, scope};
use crate::crypto::{cell, token};
use crate::de::ask;
use crate::de::intercept::Intercepted;
use crate::de::refuse_token::{RefuseToken, token_in_clear_view};
use crate::error::{Error, ErrorKind};
use crate::field::audit::ProtectedField;
use crate::ser::find_leaf::find_leaf;
use crate::ser::fingerprint::{Fingerprint, check_read_back};
use crate::ser::leaf::Leaf;

/// Reads a field from a token's content. The derive implements it for each field that is checked.
pub trait ReadBack<Owner: ?Sized, const FIELD: usize> {
    /// Absent where the field's type is known to come back from JSON as it was.
    const READ: Option<ReadJson> = None;
}

/// Gives the fingerprint of the value that was read, if one could be.
pub type ReadJson = fn(&[u8]) -> Option<Fingerprint>;

#[diagnostic::on_unimplemented(
    message = "`{Self}` could be stored but never read back",
    note = "an `at_rest` field or a column needs `Deserialize` as well as `Serialize`"
)]
pub trait Readable: DeserializeOwned {}

#[diagnostic::do_not_recommend]
impl<T: DeserializeOwned> Readable for T {}

pub fn read_back<'de, T: Readable, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
    T::deserialize(input)
}

/// The input for a [`ReadJson`]. It lends nothing, as the reader of tokens does not.
#[must_use]
pub fn json_input(json: &[u8]) -> serde_json::Deserializer<serde_json::de::IoRead<&[u8]>> {
    serde_json::Deserializer::from_reader(json)
}

impl ProtectedField {
    /// Writes the views in which the field is a token or is read back, and leaves the others to
    /// `otherwise`.
    pub(super) fn write_checked<T: Serialize + ?Sized, S: Serializer>(
        &self,
        value: &T,
        out: S,
        read: Option<ReadJson>,
        otherwise: impl FnOnce(&Self, &T, S) -> Result<S::Ok, S::Error>,
    ) -> Result<S::Ok, S::Error> {
        let raise = |error: Error| last_error::raise_writing::<S::Error>(error.at(self.serialized));
        match (scope::view(), &self.cipher) {
            (View::Revealed, _) => {
                refuse_token(value).map_err(raise)?;
                value.serialize(out)
            }
            (view @ (View::Stored | View::Plain), Some(cipher))
                if view == View::Stored || !cipher.at_rest =>
            {
                self.encrypting(cipher).write(value, out, |json| {
                    keys::check_scope()?;
                    if starts_like_token(json) {
                        refuse_token(value)?;
                    }
                    let Some(read) = read else { return Ok(()) };
                    let _restore = scope::enter_clear();
                    check_read_back(value, read(json))
                })
            }
            _ => otherwise(self, value, out),
        }
    }

    pub(super) fn read_at_rest<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        &self,
        input: D,
        type_name: &'static str,
    ) -> Result<T, D::Error> {
        self.read_at_rest_seed(PhantomData, input, type_name)
    }

    pub(super) fn read_at_rest_rejecting<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        &self,
        input: D,
        type_name: &'static str,
    ) -> Result<T, D::Error> {
        match self.rejecting() {
            Some(seed) => self.read_at_rest_seed(seed, input, type_name),
            None => self.read_at_rest(input, type_name),
        }
    }

    fn read_at_rest_seed<
        'de,
        T: DeserializeSeed<'de, Value: Deserialize<'de>>,
        D: Deserializer<'de>,
    >(
        &self,
        seed: T,
        input: D,
        type_name: &'static str,
    ) -> Result<T::Value, D::Error> {
        if let Some(how) = self.decrypting(type_name).filter(|_| scope::view() == View::Stored) {
            keys::check_scope().map_err(|error| {
                last_error::raise_reading::<D::Error>(error.at(self.serialized))
            })?;
            return how.read_seed(seed, input);
        }
        let seed = Intercepted(RefuseToken(Some(&self.serialized)), seed);
        let is_readable = input.is_human_readable();
        seed.deserialize(input).map_err(|error| {
            // Asked for a number or a list, a format turns a token down before we see it.
            let quotes_token = error.to_string().contains(token::PREFIX);
            last_error::scrub(error, || {
                if quotes_token {
                    return token_in_clear_view().at(self.serialized);
                }
                let error = self.invalid(ask::wish_of::<T::Value>(), type_name);
                // A binary format quotes nothing, and is more often a cache's than a client's.
                if is_readable {
                    error
                } else {
                    error.because("stored data is read through `Stored`")
                }
            })
        })
    }
}

/// A token gets into a field when a SQL driver fills it, which no rule sees.
fn refuse_token<T: Serialize + ?Sized>(value: &T) -> Result<(), Error> {
    let mut is_token = false;
    find_leaf(value, &mut |leaf| {
        is_token = matches!(leaf, Leaf::Str(text) if cell::has_sealed_shape(text));
    });
    if is_token {
        return Err(Error::new(
            ErrorKind::WrongView,
            "the field holds a token in place of its value; read it through `Stored`, or as a type with `#[sensitive(column(...))]`",
        ));
    }
    Ok(())
}

/// Whether JSON is a string that needs a closer look.
fn starts_like_token(json: &[u8]) -> bool {
    let starts = |text: &[u8], prefix: &str| text.starts_with(prefix.as_bytes());
    json.strip_prefix(b"\"")
        .is_some_and(|text| starts(text, token::PREFIX) || starts(text, cell::PREFIX))
}
