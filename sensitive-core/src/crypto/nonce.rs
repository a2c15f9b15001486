//! A token's nonce: the start of an HMAC-SHA256 of the message, so that repeated random bytes
//! never reuse a nonce on different values.
//!
//! This is a fast path. `Hmac` wipes its state byte by byte after each use, which is a tenth of
//! the time of encrypting a record with `ring`. Finishing leaves no key in that state, so this
//! drives the crate's block interface and skips the wipe.

use std::mem::ManuallyDrop;

use hmac::KeyInit;
use hmac::block_api::HmacCore;
use hmac::digest::Output;
use hmac::digest::block_api::{Buffer, FixedOutputCore, UpdateCore};
use sha2::Sha256;

use super::aead::Nonce;

type Core = HmacCore<Sha256>;

pub(super) struct NonceKey(Core);

impl NonceKey {
    pub(super) fn new(key: &[u8; 32]) -> Self {
        Self(Core::new_from_slice(key).expect("HMAC takes any key length"))
    }

    pub(super) fn of(&self, fresh: &[u8; 16], aad: &[u8], plaintext: &[u8]) -> Nonce {
        let aad_length = u32::try_from(aad.len()).expect("a label and a binding have limits");
        let mut mac = ManuallyDrop::new(self.0.clone());
        let mut buffer = ManuallyDrop::new(Buffer::<Core>::default());
        let mut update =
            |part: &[u8]| buffer.digest_blocks(part, |blocks| mac.update_blocks(blocks));
        update(fresh);
        update(&aad_length.to_be_bytes());
        update(aad);
        update(plaintext);
        let mut digest = Output::<Core>::default();
        mac.finalize_fixed_core(&mut buffer, &mut digest);
        std::array::from_fn(|index| digest[index])
    }
}

#[test]
fn it_agrees_with_the_plain_hmac_at_every_length() {
    use hmac::{Hmac, Mac};

    let (key, fresh, bytes) = ([1; 32], [2; 16], Vec::from_iter(0..=200));
    for length in 0..=200 {
        let (aad, plaintext) = bytes[..length].split_at(length / 3);
        let input = [&fresh[..], &u32::try_from(aad.len()).unwrap().to_be_bytes(), aad, plaintext];
        let plain = Hmac::<Sha256>::new_from_slice(&key).unwrap().chain_update(input.concat());
        assert_eq!(
            NonceKey::new(&key).of(&fresh, aad, plaintext),
            plain.finalize().into_bytes()[..12]
        );
    }
}
