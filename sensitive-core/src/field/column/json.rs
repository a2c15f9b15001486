//! A column that holds the stored view as JSON.

use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;

use super::errors::{named, unreadable};
use super::large_floats;
use crate::context::{Context, scope};
use crate::error::{Error, ErrorKind};
use crate::ser::fingerprint::{Fingerprint, check_read_back};
use crate::ser::lossless_json::{self, Maps};
use crate::ser::masking::unserializable;

pub fn write<T: Serialize + DeserializeOwned>(value: &T) -> Result<String, Error> {
    let mut json = Vec::new();
    Context::stored()
        .run(|| lossless_json::write_json(value, Maps::Allow, &mut json))
        .map_err(named::<T>)?;
    let json = String::from_utf8(json).map_err(|_| named::<T>(unserializable("")))?;
    check_scope(&json).map_err(named::<T>)?;
    let json = large_floats::with_fractions(json);
    check_read_back(value, read_back::<T>(&json)).map_err(named::<T>)?;
    Ok(json)
}

/// A tree holds no integer over 64 bits, and its library spells the floats.
pub fn write_tree<T: Serialize + DeserializeOwned>(value: &T) -> Result<Value, Error> {
    let tree: Value =
        serde_json::from_str(&write(value)?).map_err(|error| unreadable::<T>(&error))?;
    let returned = large_floats::as_jsonb_returns(tree.to_string());
    if read_back::<T>(&returned) != Fingerprint::of(value) {
        let cause = "the value would come back changed from this library's JSON, which alters integers over 64 bits and untyped floats from 1e16; store such a number as text, or encrypt it";
        return Err(named::<T>(Error::new(ErrorKind::Unwritable, cause)));
    }
    Ok(tree)
}

pub fn read<T: DeserializeOwned>(json: &str) -> Result<T, Error> {
    check_scope(json).map_err(named::<T>)?;
    Context::stored().run(|| serde_json::from_str(json)).map_err(|error| {
        // The error's own category will not do, as text in place of a `u128` counts as bad syntax.
        match serde_json::from_str::<IgnoredAny>(json) {
            Ok(_) => unreadable::<T>(&error),
            Err(_) => {
                named::<T>(Error::new(ErrorKind::InvalidJson, "the column does not hold JSON"))
            }
        }
    })
}

/// A plain `#[encrypt]` field does not ask this itself, since it also serves requests and responses.
#[cfg_attr(not(feature = "encrypt"), expect(unused_variables, clippy::unnecessary_wraps))]
fn check_scope(json: &str) -> Result<(), Error> {
    #[cfg(feature = "encrypt")]
    if json.contains(crate::crypto::token::PREFIX) {
        crate::context::keys::check_scope()?;
    }
    Ok(())
}

fn read_back<T: Serialize + DeserializeOwned>(json: &str) -> Option<Fingerprint> {
    Fingerprint::of(&read::<T>(json).ok()?)
}

/// The value as a token holds it, with no rule applied.
pub(super) fn write_clear<T: Serialize>(value: &T) -> Result<String, Error> {
    let (mut json, _restore) = (Vec::new(), scope::enter_clear());
    lossless_json::write_json(value, Maps::Allow, &mut json).map_err(named::<T>)?;
    String::from_utf8(json).map_err(|_| named::<T>(unserializable("")))
}

pub(super) fn read_clear<T: DeserializeOwned>(json: &str) -> Option<T> {
    let _restore = scope::enter_clear();
    serde_json::from_str(json).ok()
}
