//! AES-256-GCM from the `aes-gcm` crate.
//!
//! On a processor with VAES, `aes` copies its round keys into wide registers each time that it is
//! entered, which costs more than encrypting a short field, and GCM enters it twice. So it is
//! entered once here, and GCM runs inside.

use aes_gcm::aes::Aes256Enc;
use aes_gcm::aes::cipher::consts::{U12, U16};
use aes_gcm::aes::cipher::{
    BlockCipherEncBackend, BlockCipherEncClosure, BlockCipherEncrypt, BlockSizeUser,
};
use aes_gcm::{AeadInOut, AesGcm, KeyInit};

use super::{Nonce, Tag};

pub(crate) struct Cipher(Aes256Enc);

impl Cipher {
    pub(crate) fn new(key: &[u8; 32]) -> Self {
        Self(Aes256Enc::new(key.into()))
    }

    pub(crate) fn seal(&self, nonce: &Nonce, aad: &[u8], data: &mut [u8]) -> Option<Tag> {
        let mut tag = None;
        self.0.encrypt_with_backend(Job { nonce, aad, data, task: Task::Seal(&mut tag) });
        tag
    }

    pub(crate) fn open(&self, nonce: &Nonce, aad: &[u8], data: &mut [u8], tag: &Tag) -> bool {
        let mut opened = false;
        self.0.encrypt_with_backend(Job { nonce, aad, data, task: Task::Open(tag, &mut opened) });
        opened
    }
}

struct Job<'a> {
    nonce: &'a Nonce,
    aad: &'a [u8],
    data: &'a mut [u8],
    task: Task<'a>,
}

/// What to do, and where the outcome goes.
enum Task<'a> {
    Seal(&'a mut Option<Tag>),
    Open(&'a Tag, &'a mut bool),
}

impl BlockSizeUser for Job<'_> {
    type BlockSize = U16;
}

impl BlockCipherEncClosure for Job<'_> {
    #[inline(always)]
    fn call<B: BlockCipherEncBackend<BlockSize = U16>>(self, backend: &B) {
        let Self { nonce, aad, data, task } = self;
        let gcm = AesGcm::<_, U12>::from(Entered(backend));
        match task {
            Task::Seal(tag) => {
                *tag =
                    gcm.encrypt_inout_detached(nonce.into(), aad, data.into()).ok().map(Into::into);
            }
            Task::Open(tag, opened) => {
                *opened =
                    gcm.decrypt_inout_detached(nonce.into(), aad, data.into(), tag.into()).is_ok();
            }
        }
    }
}

/// AES that has been entered already.
struct Entered<'a, B>(&'a B);

impl<B> BlockSizeUser for Entered<'_, B> {
    type BlockSize = U16;
}

impl<B: BlockCipherEncBackend<BlockSize = U16>> BlockCipherEncrypt for Entered<'_, B> {
    #[inline(always)]
    fn encrypt_with_backend(&self, work: impl BlockCipherEncClosure<BlockSize = U16>) {
        work.call(self.0);
    }
}
