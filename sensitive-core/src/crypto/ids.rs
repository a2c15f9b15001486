//! The permutation behind `#[obfuscate]`: FF1 over the bits of an id.

use std::sync::OnceLock;

use aes_gcm::aes::Aes256;
use fpe::ff1::{FF1, FlexibleNumeralString};

use super::key_text::HOW_TO_MAKE;
use super::keyring::id_key_from_env;
use super::{Key, Keyring};
use crate::error::{Error, ErrorKind};

pub(crate) struct IdKey(FF1<Aes256>);

#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Hide,
    Recover,
}

impl IdKey {
    pub(super) fn new(key: &Key) -> Self {
        Self(FF1::new(key.derive::<32>("obfuscate").as_slice(), 2).expect("2 is a valid radix"))
    }

    /// The keyring's id key, or else the environment's.
    pub(crate) fn of(keyring: Option<&Keyring>) -> Result<&Self, Error> {
        static FROM_ENV: OnceLock<IdKey> = OnceLock::new();
        if let Some(key) = keyring.and_then(Keyring::id_key).or_else(|| FROM_ENV.get()) {
            return Ok(key);
        }
        let key = id_key_from_env()?.ok_or_else(|| {
            Error::new(
                ErrorKind::NoKey,
                format!("no id key is set; {HOW_TO_MAKE}, then put it in `SENSITIVE_ID_KEY` or call `Keyring::with_id_key`"),
            )
        })?;
        Ok(FROM_ENV.get_or_init(|| Self::new(&key)))
    }

    /// Maps the low `bits` bits of `id`, taken most significant first.
    pub(crate) fn permute(
        &self,
        direction: Direction,
        label: &str,
        bits: u32,
        id: u128,
    ) -> Result<u128, Error> {
        let numerals: Vec<u16> = (0..bits).rev().map(|bit| u16::from(id >> bit & 1 == 1)).collect();
        let numerals = FlexibleNumeralString::from(numerals);
        let mapped = match direction {
            Direction::Hide => self.0.encrypt(label.as_bytes(), &numerals),
            Direction::Recover => self.0.decrypt(label.as_bytes(), &numerals),
        };
        let mapped =
            mapped.map_err(|_| Error::new(ErrorKind::BadRule, "FF1 refused the id's width"))?;
        Ok(Vec::from(mapped).into_iter().fold(0, |id, bit| id << 1 | u128::from(bit)))
    }
}
