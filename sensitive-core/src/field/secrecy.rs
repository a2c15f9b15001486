//! `SecretString` and `SecretBox` as protected fields.
//!
//! The derive sees only a type's spelling. Method lookup tries [`WriteAsItself`] first, so a type of
//! the user's own with such a name is written as any other.

use secrecy::zeroize::Zeroize;
use secrecy::{ExposeSecret, SecretBox};
use serde::{Serialize, Serializer};

use super::write::field_of;
use crate::context::{View, last_error, scope};
use crate::error::{Error, ErrorKind};
use crate::field::audit::Sensitive;
use crate::mask::REDACTED;
use crate::ser::masking::write_fixed;

pub struct MaybeSecret<'a, T>(pub &'a T);

pub trait WriteAsItself {
    fn write_field<M: Sensitive, const FIELD: usize, S: Serializer>(
        &self,
        out: S,
    ) -> Result<S::Ok, S::Error>;
}

impl<T: Serialize> WriteAsItself for MaybeSecret<'_, T> {
    fn write_field<M: Sensitive, const FIELD: usize, S: Serializer>(
        &self,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        self.0.serialize(out)
    }
}

pub trait WriteExposed {
    fn write_field<M: Sensitive, const FIELD: usize, S: Serializer>(
        &self,
        out: S,
    ) -> Result<S::Ok, S::Error>;
}

/// Runs inside the field's rule, so it only has to stop the views that no rule covers.
impl<T: Secret> WriteExposed for &MaybeSecret<'_, T> {
    fn write_field<M: Sensitive, const FIELD: usize, S: Serializer>(
        &self,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        let field = field_of::<M, FIELD>();
        match scope::view() {
            View::Stored if !self.0.is_none() => {
                let cause = "a secret is never stored in the clear; add `#[encrypt(at_rest)]`, or `#[serde(skip)]` to leave it out";
                let error = Error::new(ErrorKind::Unwritable, cause);
                Err(last_error::raise_writing(error.at(field.serialized)))
            }
            View::Plain if field.mask.as_ref().is_none_or(|mask| mask.log_only) => {
                write_fixed(REDACTED, &self.0.exposed(), out)
            }
            _ => self.0.exposed().serialize(out),
        }
    }
}

pub trait Secret {
    fn exposed(&self) -> impl Serialize;

    fn is_none(&self) -> bool {
        false
    }
}

impl<T: Serialize + Zeroize + ?Sized> Secret for SecretBox<T> {
    fn exposed(&self) -> impl Serialize {
        self.expose_secret()
    }
}

impl<T: Secret> Secret for Option<T> {
    fn exposed(&self) -> impl Serialize {
        self.as_ref().map(T::exposed)
    }

    fn is_none(&self) -> bool {
        Option::is_none(self)
    }
}
