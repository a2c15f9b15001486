//! The names that a thread has met.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use sensitive_core::Rewriter;

use super::name::Name;

/// By the address and length of the name, which is static.
#[derive(Default)]
pub(super) struct Names(HashMap<(usize, usize), Name, BuildHasherDefault<AddressHasher>>);

impl Names {
    #[inline]
    pub(super) fn get(&mut self, spelling: &'static str, rewriter: &mut Rewriter) -> &Name {
        let key = (spelling.as_ptr().addr(), spelling.len());
        self.0.entry(key).or_insert_with(|| Name::new(spelling, rewriter))
    }
}

/// No input chooses an address, so one multiplication is enough.
#[derive(Default)]
struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    #[inline]
    fn write_usize(&mut self, number: usize) {
        self.0 = self.0.rotate_left(32) ^ number as u64;
    }

    #[inline]
    fn finish(&self) -> u64 {
        let mixed = self.0.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        mixed ^ mixed >> 32
    }
}
