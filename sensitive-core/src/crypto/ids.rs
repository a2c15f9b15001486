//! The permutation behind `#[obfuscate]`: FF1 over the bits of an id.

use aes_gcm::aes::Aes256;
use fpe::ff1::{FF1, FlexibleNumeralString};

use super::Key;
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
