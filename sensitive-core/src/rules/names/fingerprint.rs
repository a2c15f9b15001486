//! Tells exact names apart without reading all of them.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

const BITS: u32 = 15;

/// A hash of a name's length and of its first, middle and last bytes.
#[inline(always)]
fn fingerprint(name: &[u8]) -> u64 {
    let byte = |at: usize| u64::from(name.get(at).copied().unwrap_or(0));
    let length = name.len();
    let bytes = byte(0) << 24 | byte(length / 2) << 16 | byte(length.wrapping_sub(1)) << 8;
    (bytes ^ length as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Its keys come from the rules, so a document cannot crowd it.
pub(crate) type NameMap<T> = HashMap<Box<str>, T, BuildHasherDefault<NameHasher>>;

#[derive(Default)]
pub(crate) struct NameHasher(u64);

impl Hasher for NameHasher {
    #[inline]
    fn write(&mut self, name: &[u8]) {
        self.0 ^= fingerprint(name);
    }

    /// A string ends with a fixed byte, which tells nothing.
    #[inline]
    fn write_u8(&mut self, _: u8) {}

    /// The map reads both ends of the hash, and a product's high bits are the well-mixed ones.
    #[inline]
    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}

/// A name's place among the bits of [`Fingerprints`].
#[inline(always)]
fn bit_of(name: &[u8]) -> u64 {
    fingerprint(name) >> (u64::BITS - BITS)
}

/// A set of names that may hold a few others too.
#[derive(Debug)]
pub(crate) struct Fingerprints(Box<[u64; 1 << (BITS - 6)]>);

impl Fingerprints {
    pub(crate) fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let mut bits = Box::new([0; _]);
        for print in names.map(|name| bit_of(name.as_bytes())) {
            bits[(print / 64) as usize] |= 1 << (print % 64);
        }
        Self(bits)
    }

    #[inline(always)]
    pub(crate) fn may_hold(&self, name: &[u8]) -> bool {
        let print = bit_of(name);
        self.0[(print / 64) as usize] >> (print % 64) & 1 == 1
    }
}
