//! Writes any `Serialize` value as a token.

use std::io;

use serde::{Serialize, Serializer};

use super::lossless_json::{self, Maps, Presence};
use crate::context::{last_error, scope};
use crate::crypto::token::{Message, Mode, Place};
use crate::error::{Error, FieldName};

struct Limited<'a>(&'a mut Message);

impl io::Write for Limited<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.push(bytes).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The value as compact JSON in the revealed view, so that nested rules lose nothing.
pub(crate) fn plaintext<T: Serialize + ?Sized>(
    value: &T,
    mode: Mode,
) -> Result<(Message, Presence), Error> {
    let maps = if mode == Mode::Deterministic { Maps::Refuse } else { Maps::Allow };
    let mut message = Message::new();
    let _restore = scope::enter_clear();
    let presence = lossless_json::write_json(value, maps, Limited(&mut message))?;
    Ok((message, presence))
}

/// Seals under the keys and binding in force.
pub(crate) fn seal(message: Message, label: &str, mode: Mode) -> Result<String, Error> {
    scope::with_keys(|keyring, binding| {
        message.seal(keyring.first(), Place { label, binding }, mode)
    })
}

/// Where a field's tokens belong, and how they are made.
#[derive(Clone, Copy)]
pub(crate) struct Encrypting<'a> {
    pub(crate) field: &'a FieldName<'a>,
    pub(crate) label: &'a str,
    pub(crate) mode: Mode,
}

impl Encrypting<'_> {
    /// Writes the token if `check` accepts its plaintext. An `Option` stays
    /// outside the token, so `None` is null in every format.
    #[inline]
    pub(crate) fn write<T: Serialize + ?Sized, S: Serializer>(
        self,
        value: &T,
        out: S,
        check: impl Fn(&[u8]) -> Result<(), Error>,
    ) -> Result<S::Ok, S::Error> {
        let raise = |error: Error| last_error::raise_writing::<S::Error>(error.at(*self.field));
        let (message, presence) = plaintext(value, self.mode).map_err(raise)?;
        if presence == Presence::None {
            return out.serialize_none();
        }
        check(message.plaintext()).map_err(raise)?;
        let token = seal(message, self.label, self.mode).map_err(raise)?;
        presence.write(&token, out)
    }
}
