//! How a field is written and read inside our rule: by its type, or by its own `with`.

use std::borrow::Cow;
use std::marker::PhantomData;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Writes a `T`. The derive implements it for a field with `serialize_with`.
pub trait WriteAs<T: ?Sized, Owner: ?Sized, const FIELD: usize> {
    fn write<S: Serializer>(value: &T, out: S) -> Result<S::Ok, S::Error>;
}

/// Reads a `T`. The derive implements it for a field with `deserialize_with`.
pub trait ReadAs<'de, T, Owner: ?Sized, const FIELD: usize> {
    fn read<D: Deserializer<'de>>(input: D) -> Result<T, D::Error>;
}

/// A field as its own `serialize_with` writes it.
pub struct Written<'a, M, T: ?Sized, Owner: ?Sized, const FIELD: usize>(
    &'a T,
    PhantomData<fn(M, &Owner)>,
);

impl<'a, M, T: ?Sized, Owner: ?Sized, const FIELD: usize> Written<'a, M, T, Owner, FIELD> {
    pub fn new(value: &'a T) -> Self {
        Self(value, PhantomData)
    }
}

impl<M: WriteAs<T, Owner, FIELD>, T: ?Sized, Owner: ?Sized, const FIELD: usize> Serialize
    for Written<'_, M, T, Owner, FIELD>
{
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        M::write(self.0, out)
    }
}

/// A field as its own `deserialize_with` reads it.
pub(super) struct Read<M, T, Owner: ?Sized, const FIELD: usize>(
    pub(super) T,
    PhantomData<fn(M, &Owner)>,
);

impl<'de, M: ReadAs<'de, T, Owner, FIELD>, T, Owner: ?Sized, const FIELD: usize> Deserialize<'de>
    for Read<M, T, Owner, FIELD>
{
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        M::read(input).map(|value| Self(value, PhantomData))
    }
}

// What `#[serde(borrow)]` does for a `Cow`, which our `deserialize_with` would displace.

pub fn borrow_cow_str<'de: 'a, 'a, D: Deserializer<'de>>(
    input: D,
) -> Result<Cow<'a, str>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Text<'a>(#[serde(borrow)] Cow<'a, str>);
    Text::deserialize(input).map(|text| text.0)
}

pub fn borrow_cow_bytes<'de: 'a, 'a, D: Deserializer<'de>>(
    input: D,
) -> Result<Cow<'a, [u8]>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Bytes<'a>(#[serde(borrow)] Cow<'a, [u8]>);
    Bytes::deserialize(input).map(|bytes| bytes.0)
}
