//! Finds the tokens that a rotation has missed. They would be lost with the old key.

use memchr::memmem::Finder;

use crate::token::{KeyId, PREFIX};

pub(super) struct OldTokens {
    new_key: KeyId,
    finder: Finder<'static>,
    count: u64,
}

impl OldTokens {
    pub(super) fn new(new_key: KeyId) -> Self {
        Self { new_key, finder: Finder::new(PREFIX), count: 0 }
    }

    /// `text` holds whole lines or whole JSON values, so no token is split between two calls.
    pub(super) fn search(&mut self, text: &[u8]) {
        let keys = self.finder.find_iter(text).filter_map(|at| KeyId::at_start(&text[at..]));
        self.count += keys.filter(|&key| key != self.new_key).count() as u64;
    }

    pub(super) fn count(&self) -> u64 {
        self.count
    }
}
