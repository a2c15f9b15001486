//! A text column that holds one token, behind its index if it has one.

use serde_json::Value;

use super::ColumnType;
use super::errors::{named, unreadable};
use super::plaintext::{self, Loss};
use super::{indexed, json};
use crate::cipher::BlindIndex;
use crate::context::{Context, keys};
use crate::crypto::{KeyId, cell, installed, token};
use crate::error::{Error, ErrorKind};
use crate::ser::masking::unserializable;

/// The options of a token column's type and of its one field.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct TokenColumn {
    pub label: &'static str,
    pub deterministic: bool,
    pub accept_plaintext: bool,
    pub index: Option<BlindIndex>,
}

impl TokenColumn {
    pub(super) fn write<T: ColumnType>(self, value: &T) -> Result<String, Error> {
        match Context::stored().run(|| serde_json::to_value(value)) {
            Ok(Value::String(token)) => self.with_index(value, token),
            Ok(_) => Err(named::<T>(Error::new(
                ErrorKind::Unwritable,
                "a token column cannot hold `None`; put the `Option` around the column's type",
            ))),
            Err(error) => Err(named::<T>(unserializable(&error.to_string()))),
        }
    }

    /// The cell for a value's token.
    pub(super) fn with_index<T: ColumnType>(
        self,
        value: &T,
        token: String,
    ) -> Result<String, Error> {
        let Some(index) = self.index else { return Ok(token) };
        Ok(cell::join(Some(&indexed::first(index, value)?), &token))
    }

    pub(super) fn read<T: ColumnType>(self, text: &str, loss: Loss) -> Result<T, Error> {
        keys::check_scope().map_err(named::<T>)?;
        let is_plaintext = self.is_plaintext(text);
        if is_plaintext && self.accept_plaintext {
            // A column that used to hold the stored view as JSON has tokens inside.
            if text.starts_with(['[', '{'])
                && plaintext::holds_token(text)
                && let Ok(value) = json::read(text)
            {
                return Ok(value);
            }
            return plaintext::from_text(text, loss);
        }
        if !is_plaintext && !cell::is_sealed(text) {
            let cause = "not a cell: it has an index and no token, as if it was cut short";
            return Err(named::<T>(Error::new(ErrorKind::NotAToken, cause)));
        }
        let input = Value::from(unpadded(text));
        Context::stored().run(|| T::deserialize(input)).map_err(|error| unreadable::<T>(&error))
    }

    pub(super) fn is_plaintext(self, text: &str) -> bool {
        let is_cut_short = self.index.is_some() && cell::starts_like_index(unpadded(text));
        !cell::is_sealed(text) && !is_cut_short
    }

    pub(super) fn width(self, json_bytes: usize) -> usize {
        let index = if self.index.is_some() { cell::OVERHEAD } else { 0 };
        token::length(json_bytes).saturating_add(index)
    }
}

/// A `CHAR(n)` column pads its content with spaces.
pub(super) fn unpadded(text: &str) -> &str {
    text.trim_end_matches(' ')
}

pub(super) fn first_key_id(needs_index_key: bool) -> Result<KeyId, Error> {
    keys::check_scope()?;
    keys::with_keys(|keyring, _| {
        if needs_index_key {
            installed::index_keys(keyring)?;
        }
        Ok(keyring.first_key_id())
    })
}
