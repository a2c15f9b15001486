//! A token's nonce. It depends on the message, so repeated random bytes never reuse one on
//! different values.

use std::mem::ManuallyDrop;

use hmac::KeyInit;
use hmac::block_api::HmacCore;
use hmac::digest::Output;
use hmac::digest::block_api::{Buffer, FixedOutputCore, UpdateCore};
use sha2::Sha256;

use super::aead::Nonce;

type Core = HmacCore<Sha256>;

/// HMAC-SHA256, keyed already.
pub(super) struct NonceKey(Core);

impl NonceKey {
    pub(super) fn new(key: &[u8; 32]) -> Self {
        Self(Core::new_from_slice(key).expect("HMAC takes any key length"))
    }

    #[inline]
    pub(super) fn of(&self, input: &[&[u8]]) -> Nonce {
        // Finishing replaces both keyed states with digests, so there is no key left to wipe, and
        // wiping byte by byte would cost as much as hashing a block.
        let mut mac = ManuallyDrop::new(self.0.clone());
        let mut buffer = ManuallyDrop::new(Buffer::<Core>::default());
        for part in input {
            buffer.digest_blocks(part, |blocks| mac.update_blocks(blocks));
        }
        let mut digest = Output::<Core>::default();
        mac.finalize_fixed_core(&mut buffer, &mut digest);
        std::array::from_fn(|index| digest[index])
    }
}
