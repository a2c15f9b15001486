//! The views table, for writing.

use std::fmt::{self, Debug};

use serde::{Serialize, Serializer};

use super::own_with::{WriteAs, Written};
use crate::context::{Context, View, scope};
use crate::field::audit::{ProtectedField, Sensitive};
use crate::mask::REDACTED;
use crate::ser::masking::{Masking, write_fixed};
use crate::ser::print_debug::Printed;
use crate::ser::text_rule::TextRule;

impl ProtectedField {
    /// The rule to mask by, unless the context in force shows the value or its token.
    #[inline]
    fn active_rule(&self) -> Option<&TextRule> {
        let mask = self.mask.as_ref()?;
        let in_view = match scope::view() {
            View::Masked => true,
            View::Plain => {
                !mask.log_only && self.cipher.as_ref().is_none_or(|cipher| cipher.at_rest)
            }
            View::Stored | View::Revealed => false,
        };
        (in_view && (mask.reveal.is_empty() || !scope::holds_any(mask.reveal)))
            .then_some(&mask.rule)
    }

    #[inline]
    fn masking(&self) -> Option<Masking<'_>> {
        self.active_rule().map(|rule| Masking { rule, field: &self.serialized })
    }

    #[inline]
    fn check_reads_back<T: Serialize + ?Sized, S: Serializer>(
        &self,
        masking: Masking<'_>,
        value: &T,
        out: &S,
    ) -> Result<(), S::Error> {
        let is_read = self.mask.as_ref().is_some_and(|mask| mask.read_back);
        if is_read { masking.check_reads_back(value, out) } else { Ok(()) }
    }

    #[inline]
    fn write_partial<T: Serialize + ?Sized, S: Serializer>(
        &self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        match self.masking() {
            Some(masking) => {
                self.check_reads_back(masking, value, &out)?;
                masking.write_leaves(value, out)
            }
            None => value.serialize(out),
        }
    }

    /// Kept apart from `write_partial`, whose adapter a type that contains itself would nest
    /// without end at compile time.
    #[inline]
    fn write_whole<T: Serialize + ?Sized, S: Serializer>(
        &self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        match self.masking() {
            Some(masking) => {
                self.check_reads_back(masking, value, &out)?;
                masking.write_whole(value, out)
            }
            None if self.mask.is_none() && scope::view() == View::Masked => {
                write_fixed(REDACTED, value, out)
            }
            None => value.serialize(out),
        }
    }

    #[cfg(feature = "encrypt")]
    #[inline]
    pub(super) fn encrypting<'a>(
        &'a self,
        cipher: &super::audit::CipherSpec,
    ) -> crate::ser::encrypt::Encrypting<'a> {
        use crate::crypto::token::Mode;

        let mode = if cipher.deterministic { Mode::Deterministic } else { Mode::Randomized };
        crate::ser::encrypt::Encrypting { field: &self.serialized, label: cipher.label, mode }
    }

    #[cfg(feature = "encrypt")]
    fn write_encrypted<T: Serialize + ?Sized, S: Serializer>(
        &self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        match (scope::view(), &self.cipher) {
            (View::Revealed, _) => value.serialize(out),
            (View::Plain | View::Stored, Some(cipher)) => {
                self.encrypting(cipher).write(value, out, |_| Ok(()))
            }
            _ => self.write_whole(value, out),
        }
    }

    #[cfg(feature = "encrypt")]
    fn write_encrypted_partial<T: Serialize + ?Sized, S: Serializer>(
        &self,
        value: &T,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        match scope::view() {
            View::Masked => self.write_partial(value, out),
            _ => self.write_encrypted(value, out),
        }
    }

    #[cfg(feature = "obfuscate")]
    pub(super) fn map_ids<T: crate::crypto::obfuscate::Ids>(
        &self,
        ids: &T,
        direction: crate::crypto::ids::Direction,
    ) -> Result<T, crate::Error> {
        let (label, bits) = self
            .cipher
            .as_ref()
            .map_or((self.serialized.name, None), |cipher| (cipher.label, cipher.bits));
        crate::context::keys::with_optional_keyring(|keyring| {
            crate::crypto::obfuscate::map(ids, keyring, label, bits, direction)
        })
        .map_err(|error| error.at(self.serialized))
    }
}

#[inline]
pub(super) fn field_of<M: Sensitive, const FIELD: usize>() -> &'static ProtectedField {
    &M::protected_fields()[FIELD]
}

/// Defines a field's `serialize_with`, and a twin for a field that has one of its own.
macro_rules! writers {
    ($plain:ident, $with:ident) => {
        #[inline]
        pub fn $plain<M, const FIELD: usize, T, S>(value: &T, out: S) -> Result<S::Ok, S::Error>
        where
            M: Sensitive,
            T: Serialize + ?Sized,
            S: Serializer,
        {
            field_of::<M, FIELD>().$plain(value, out)
        }

        pub fn $with<M, Owner, const FIELD: usize, T, S>(
            value: &T,
            out: S,
        ) -> Result<S::Ok, S::Error>
        where
            M: Sensitive + WriteAs<T, Owner, FIELD>,
            Owner: ?Sized,
            T: ?Sized,
            S: Serializer,
        {
            field_of::<M, FIELD>().$plain(&Written::<M, T, Owner, FIELD>::new(value), out)
        }
    };
}

writers!(write_partial, write_partial_with);
writers!(write_whole, write_whole_with);
#[cfg(feature = "encrypt")]
writers!(write_encrypted_partial, write_encrypted_partial_with);
#[cfg(feature = "encrypt")]
writers!(write_encrypted, write_encrypted_with);

/// Like `writers`, for a field whose token is checked before it is stored.
#[cfg(feature = "encrypt")]
macro_rules! checked_writers {
    ($plain:ident, $with:ident, $otherwise:ident) => {
        pub fn $plain<M, Owner, const FIELD: usize, T, S>(
            value: &T,
            out: S,
        ) -> Result<S::Ok, S::Error>
        where
            M: Sensitive + super::at_rest::ReadBack<Owner, FIELD>,
            Owner: ?Sized,
            T: Serialize + ?Sized,
            S: Serializer,
        {
            field_of::<M, FIELD>().write_checked(value, out, M::READ, ProtectedField::$otherwise)
        }

        pub fn $with<M, Owner, const FIELD: usize, T, S>(
            value: &T,
            out: S,
        ) -> Result<S::Ok, S::Error>
        where
            M: Sensitive + super::at_rest::ReadBack<Owner, FIELD> + WriteAs<T, Owner, FIELD>,
            Owner: ?Sized,
            T: ?Sized,
            S: Serializer,
        {
            $plain::<M, Owner, FIELD, _, S>(&Written::<M, T, Owner, FIELD>::new(value), out)
        }
    };
}

#[cfg(feature = "encrypt")]
checked_writers!(write_checked_partial, write_checked_partial_with, write_partial);
#[cfg(feature = "encrypt")]
checked_writers!(write_checked, write_checked_with, write_whole);

#[cfg(feature = "obfuscate")]
mod ids {
    use serde::{Serialize, Serializer};

    use super::{REDACTED, Sensitive, View, WriteAs, field_of, scope, write_fixed};
    use crate::context::last_error;
    use crate::crypto::ids::Direction;
    use crate::crypto::obfuscate::Ids;

    pub fn write_obfuscated<M, const FIELD: usize, T, S>(ids: &T, out: S) -> Result<S::Ok, S::Error>
    where
        M: Sensitive,
        T: Ids + Serialize,
        S: Serializer,
    {
        write::<M, FIELD, T, S>(ids, out, T::serialize)
    }

    /// The ids are mapped first, so that the field's own `with` formats the public ones.
    pub fn write_obfuscated_with<M, Owner, const FIELD: usize, T, S>(
        ids: &T,
        out: S,
    ) -> Result<S::Ok, S::Error>
    where
        M: Sensitive + WriteAs<T, Owner, FIELD>,
        Owner: ?Sized,
        T: Ids + Serialize,
        S: Serializer,
    {
        write::<M, FIELD, T, S>(ids, out, M::write)
    }

    fn write<M: Sensitive, const FIELD: usize, T: Ids + Serialize, S: Serializer>(
        ids: &T,
        out: S,
        write: impl FnOnce(&T, S) -> Result<S::Ok, S::Error>,
    ) -> Result<S::Ok, S::Error> {
        match scope::view() {
            View::Masked => write_fixed(REDACTED, ids, out),
            View::Stored | View::Revealed => write(ids, out),
            View::Plain => {
                let public = field_of::<M, FIELD>().map_ids(ids, Direction::Hide);
                write(&public.map_err(last_error::raise_writing::<S::Error>)?, out)
            }
        }
    }
}

#[cfg(feature = "obfuscate")]
pub use self::ids::{write_obfuscated, write_obfuscated_with};

/// Whether a field with `omit` is left out. Where that would shift the next fields, it is not.
#[inline]
pub fn is_omitted<M: Sensitive, const FIELD: usize>() -> bool {
    !scope::is_positional() && field_of::<M, FIELD>().active_rule().is_some()
}

/// Runs the `Serialize` of a type with `omit`. Its skip predicates cannot see the serializer.
#[inline]
pub fn noting_format<S: Serializer, R>(out: S, serialize: impl FnOnce(S) -> R) -> R {
    let _restore = scope::note_format(out.is_human_readable());
    serialize(out)
}

/// A field under `#[sensitive(debug)]`.
pub struct MaskedDebug<'a, T: ?Sized>(pub &'static ProtectedField, pub &'a T);

impl<T: Serialize + ?Sized> Debug for MaskedDebug<'_, T> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct InView<'a, T: ?Sized>(&'a MaskedDebug<'a, T>);

        impl<T: Serialize + ?Sized> Serialize for InView<'_, T> {
            #[inline]
            fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                self.0.0.write_partial(self.0.1, out)
            }
        }

        let _restore = scope::enter_printing(&Context::masked());
        Printed(&InView(self)).fmt(f)
    }
}
