//! Maps the ids in a value.

use crate::crypto::ids::{Direction, IdKey};
use crate::crypto::{Keyring, installed};
use crate::error::{Error, ErrorKind};

/// The narrowest domain that `bits` may choose. FF1 on small domains can be broken by enumeration.
const MIN_BITS: u32 = 32;

/// One mapping: a key, a label, a domain and a direction.
#[doc(hidden)]
pub struct Permutation<'a> {
    key: &'a IdKey,
    label: &'a str,
    bits: u32,
    direction: Direction,
}

/// An integer of 32 bits or more, or an `Option` or `Vec` of them.
#[diagnostic::on_unimplemented(
    message = "`#[obfuscate]` cannot map `{Self}`",
    note = "it takes `u32`, `u64`, `u128`, `i32`, `i64` or `i128`, or an `Option` or `Vec` of them",
    note = "for a newtype id, put it on the inner field; for anything else, use `#[encrypt(deterministic)]`"
)]
#[doc(hidden)]
pub trait Ids: Sized {
    /// The bits of the type's non-negative range.
    const BITS: u32;

    fn permute(&self, how: &Permutation<'_>) -> Result<Self, Error>;
}

pub(crate) fn map<T: Ids>(
    value: &T,
    keyring: Option<&Keyring>,
    label: &str,
    bits: Option<u32>,
    direction: Direction,
) -> Result<T, Error> {
    if bits.is_some_and(|bits| bits < MIN_BITS || bits > T::BITS) {
        return Err(Error::new(
            ErrorKind::BadRule,
            "`bits` must be at least 32, and at most the bits of the type's non-negative range",
        ));
    }
    value.permute(&Permutation {
        key: installed::id_key(keyring)?,
        label,
        bits: bits.unwrap_or(T::BITS),
        direction,
    })
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Ids for $type {
            const BITS: u32 = <$type>::MAX.count_ones();

            fn permute(&self, how: &Permutation<'_>) -> Result<Self, Error> {
                let outside = || Error::new(ErrorKind::OutOfRange, format!("the id is outside the range 0 to 2^{} - 1", how.bits));
                let id = u128::try_from(*self).ok().filter(|id| u128::BITS - id.leading_zeros() <= how.bits);
                let mapped = how.key.permute(how.direction, how.label, how.bits, id.ok_or_else(outside)?)?;
                Self::try_from(mapped).map_err(|_| outside())
            }
        }
    )*};
}

integers!(u32 u64 u128 i32 i64 i128);

impl<T: Ids> Ids for Option<T> {
    const BITS: u32 = T::BITS;

    fn permute(&self, how: &Permutation<'_>) -> Result<Self, Error> {
        self.as_ref().map(|ids| ids.permute(how)).transpose()
    }
}

impl<T: Ids> Ids for Vec<T> {
    const BITS: u32 = T::BITS;

    fn permute(&self, how: &Permutation<'_>) -> Result<Self, Error> {
        self.iter().map(|ids| ids.permute(how)).collect()
    }
}
