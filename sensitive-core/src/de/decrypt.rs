//! Reads a token as any `Deserialize` type.
//!
//! The field's own impl drives: it asks for what it wants, and the call is put to the JSON
//! inside the token. That is how an `Option` is known to lie outside the token in formats that
//! do not describe themselves.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{
    BytesDeserializer, EnumAccessDeserializer, MapAccessDeserializer, SeqAccessDeserializer,
};
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, IntoDeserializer, MapAccess,
    SeqAccess, Visitor,
};

use super::findings::{self, OldToken};
use super::forward_call::{Answer, AsDeserializer, Call};
use crate::context::{keys, last_error, scope};
use crate::crypto::cell;
use crate::crypto::token::{self, Message, Place};
use crate::error::{Error, ErrorKind, FieldName};
use crate::ser::leaf::RAW_JSON;

/// How one field is read.
#[derive(Clone, Copy)]
pub(crate) struct Decrypting<'a> {
    pub(crate) field: FieldName<'a>,
    pub(crate) label: &'a str,
    /// Labels that tokens written under the field's other names have.
    pub(crate) other_labels: &'a [&'a str],
    pub(crate) accept_plaintext: bool,
    pub(crate) type_name: &'static str,
}

pub(crate) fn wrong_type_inside(type_name: &str) -> Error {
    Error::new(
        ErrorKind::WrongType,
        format!("the token opened, but what it holds is not a `{type_name}`"),
    )
}

/// Opens a token or a cell under the keys and binding in force, trying `other_labels` in turn if
/// `label` fails.
pub(crate) fn open(text: &str, label: &str, other_labels: &[&str]) -> Result<Message, Error> {
    let (_, token) = cell::split(text);
    keys::open_with(|keyring, binding| {
        let open = |label: &str| -> Result<Message, Error> {
            let (message, key) = Message::open(token, keyring, Place { label, binding })?;
            findings::note(|found| {
                found.key_ids.push(key.key_id());
                let is_bound_anew = keys::with_keys(|_, new| Ok(new == binding)) == Ok(true);
                if !(is_bound_anew && std::ptr::eq(key, keyring.first())) {
                    found.old_tokens.push(OldToken { text: token.into(), label: label.into() });
                }
            });
            Ok(message)
        };
        other_labels.iter().fold(open(label), |opened, label| match opened {
            Err(error) if error.kind() == ErrorKind::Authentication => open(label),
            settled => settled,
        })
    })
}

impl Decrypting<'_> {
    pub(crate) fn read<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        &self,
        input: D,
    ) -> Result<T, D::Error> {
        self.read_seed(PhantomData, input)
    }

    pub(crate) fn read_seed<'de, T: DeserializeSeed<'de>, D: Deserializer<'de>>(
        &self,
        seed: T,
        input: D,
    ) -> Result<T::Value, D::Error> {
        seed.deserialize(AsDeserializer(Sealed { how: self, input, outermost: true })).map_err(
            |error| {
                last_error::scrub(error, || {
                    let cause =
                        format!("expected an `enc1_` token that holds a `{}`", self.type_name);
                    match self.accept_plaintext {
                        true => Error::new(
                            ErrorKind::WrongType,
                            cause + ", or such a value in the clear",
                        ),
                        false => Error::new(ErrorKind::NotAToken, cause),
                    }
                    .at(self.field)
                })
            },
        )
    }
}

fn wants_scalar(call: Call) -> bool {
    call.wants_integer() || matches!(call, Call::Bool {} | Call::F32 {} | Call::F64 {})
}

/// The input at a place where a token is expected.
struct Sealed<'a, D> {
    how: &'a Decrypting<'a>,
    input: D,
    /// Only the outermost `Option` lies outside the token.
    outermost: bool,
}

impl<'de, D: Deserializer<'de>> Answer<'de> for Sealed<'_, D> {
    type Error = D::Error;

    /// What a token holds is JSON, whatever format carries the token.
    fn is_human_readable(&self) -> bool {
        true
    }

    #[inline]
    fn answer<V: Visitor<'de>>(self, call: Call, visitor: V) -> Result<V::Value, D::Error> {
        let Self { how, input, outermost } = self;
        let readable = input.is_human_readable();
        let reader = |visitor| Reader { how, call, visitor, readable };
        match call {
            Call::Option {} if outermost => input.deserialize_option(reader(visitor)),
            // JSON shows nothing of a newtype, and what it wraps decides how plaintext is read.
            Call::Newtype { name } if name != RAW_JSON => visitor
                .visit_newtype_struct(AsDeserializer(Sealed { how, input, outermost: false })),
            Call::Any {} if readable => input.deserialize_any(reader(visitor)),
            // Asked for text, CSV keeps the zeros of `007`.
            _ if how.accept_plaintext && readable && !call.wants_text() => {
                input.deserialize_any(reader(visitor))
            }
            _ => input.deserialize_string(reader(visitor)),
        }
    }
}

/// Takes what the format found, and answers the field's call from it.
struct Reader<'a, V> {
    how: &'a Decrypting<'a>,
    call: Call,
    visitor: V,
    readable: bool,
}

impl<'de, V: Visitor<'de>> Reader<'_, V> {
    fn raise<E: de::Error>(how: &Decrypting<'_>, error: Error) -> E {
        last_error::raise_reading(error.at(how.field))
    }

    fn token<E: de::Error>(self, token: &str) -> Result<V::Value, E> {
        let Self { how, call, visitor, .. } = self;
        let message = open(token, how.label, how.other_labels)
            .map_err(|error| Self::raise::<E>(how, error))?;
        let _restore = scope::enter_clear();
        from_json(message.plaintext(), call, visitor)
            .map_err(|_| Self::raise(how, wrong_type_inside(how.type_name)))
    }

    fn scalar_text<E: de::Error>(self, text: &str) -> Result<V::Value, E> {
        findings::note(|found| found.plaintext = true);
        from_json(text.as_bytes(), self.call, self.visitor).map_err(E::custom)
    }

    fn plaintext<D: Deserializer<'de>>(self, found: D) -> Result<V::Value, D::Error> {
        findings::note(|found| found.plaintext = true);
        match self.call {
            _ if !self.how.accept_plaintext => Err(Self::raise(self.how, token::not_a_token())),
            Call::Option {} => self.visitor.visit_some(found),
            call => call.put_to(found, self.visitor),
        }
    }
}

/// Never lends from `json`, so it serves a visitor of any lifetime.
#[inline]
fn from_json<'de, V: Visitor<'de>>(
    json: &[u8],
    call: Call,
    visitor: V,
) -> serde_json::Result<V::Value> {
    if matches!(call, Call::Str {} | Call::String {}) && json.starts_with(b"\"") {
        let mut input = serde_json::Deserializer::from_slice(json);
        let value = input.deserialize_str(Unborrowed(visitor, PhantomData))?;
        return input.end().map(|()| value);
    }
    let mut input = serde_json::Deserializer::from_reader(json);
    let value = call.put_to(&mut input, visitor)?;
    input.end().map(|()| value)
}

/// Lets strings use the slice reader, which is several times as fast as the streaming one.
struct Unborrowed<'de, V>(V, PhantomData<&'de ()>);

impl<'de, V: Visitor<'de>> Visitor<'_> for Unborrowed<'de, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<V::Value, E> {
        self.0.visit_str(text)
    }
}

macro_rules! plain_scalars {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: de::Error>(self, value: $type) -> Result<V::Value, E> {
            self.plaintext(value.into_deserializer())
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Reader<'_, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an `enc1_` token")
    }

    plain_scalars!(visit_bool(bool) visit_i64(i64) visit_i128(i128) visit_u64(u64) visit_u128(u128) visit_f64(f64));

    fn visit_str<E: de::Error>(self, text: &str) -> Result<V::Value, E> {
        if cell::is_sealed(text) {
            self.token(text)
        } else if self.how.accept_plaintext && self.readable && wants_scalar(self.call) {
            // Forms hold numbers as text.
            self.scalar_text(text)
        } else {
            self.plaintext(text.into_deserializer())
        }
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<V::Value, E> {
        let text = String::from_utf8_lossy(bytes);
        if cell::is_sealed(&text) {
            self.token(&text)
        } else {
            self.plaintext(BytesDeserializer::new(bytes))
        }
    }

    fn visit_none<E: de::Error>(self) -> Result<V::Value, E> {
        self.visit_unit()
    }

    fn visit_unit<E: de::Error>(self) -> Result<V::Value, E> {
        match self.call {
            Call::Option {} => self.visitor.visit_none(),
            Call::Any {} => self.visitor.visit_unit(),
            _ => self.plaintext(().into_deserializer()),
        }
    }

    fn visit_some<D: Deserializer<'de>>(self, input: D) -> Result<V::Value, D::Error> {
        let inside = Sealed { how: self.how, input, outermost: false };
        match self.call {
            Call::Option {} if self.how.accept_plaintext => {
                self.visitor.visit_some(AsDeserializer(inside))
            }
            // Opening first lets a token that holds `null` give `None`.
            _ => inside.input.deserialize_string(self),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, seq: A) -> Result<V::Value, A::Error> {
        self.plaintext(SeqAccessDeserializer::new(seq))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        let map = MapAccessDeserializer::new(map);
        if self.how.accept_plaintext && wants_scalar(self.call) {
            // Under `arbitrary_precision`, this is how `serde_json` hands over a float.
            return self.scalar_text(&serde_json::Number::deserialize(map)?.to_string());
        }
        self.plaintext(map)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<V::Value, A::Error> {
        self.plaintext(EnumAccessDeserializer::new(data))
    }
}
