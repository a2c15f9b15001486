//! A text column that holds one bare token.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::errors::{named, unreadable};
use super::json;
use crate::context::{Context, keys};
use crate::crypto::token::PREFIX;
use crate::error::{Error, ErrorKind};
use crate::ser::masking::unserializable;

pub fn write<T: Serialize>(value: &T) -> Result<String, Error> {
    match Context::stored().run(|| serde_json::to_value(value)) {
        Ok(Value::String(token)) => Ok(token),
        Ok(_) => Err(named::<T>(Error::new(
            ErrorKind::Unwritable,
            "a token column cannot hold `None`; put the `Option` around the column's type",
        ))),
        Err(error) => Err(named::<T>(unserializable(&error.to_string()))),
    }
}

pub fn read<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    keys::check_scope().map_err(named::<T>)?;
    // A `CHAR(n)` column pads its content with spaces.
    let text = if text.starts_with(PREFIX) { text.trim_end_matches(' ') } else { text };
    let as_text = Context::stored().run(|| T::deserialize(Value::String(text.to_owned())));
    as_text.map_err(|error| unreadable::<T>(&error)).or_else(|error| {
        // What `accept_plaintext` finds where a list or a struct was kept as JSON text.
        if text.starts_with(['[', '{']) { json::read(text).map_err(|_| error) } else { Err(error) }
    })
}
