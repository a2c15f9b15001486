//! Notes what the encrypted fields of one value held, while it is read.
//!
//! Only the type knows which strings of a stored value are its tokens, and under which labels.

use std::cell::RefCell;

use crate::crypto::KeyId;

#[derive(Default)]
pub(crate) struct Findings {
    /// The key of each token that opened.
    pub(crate) key_ids: Vec<KeyId>,
    /// Those tokens that are under an old key or an old binding.
    pub(crate) old_tokens: Vec<OldToken>,
    /// Whether a field held plaintext, accepted or not.
    pub(crate) plaintext: bool,
}

pub(crate) struct OldToken {
    pub(crate) text: String,
    pub(crate) label: String,
}

thread_local! {
    static FINDINGS: RefCell<Option<Findings>> = const { RefCell::new(None) };
}

pub(crate) fn during<R>(read: impl FnOnce() -> R) -> (R, Findings) {
    struct Restore(Option<Findings>);

    impl Drop for Restore {
        fn drop(&mut self) {
            swap(self.0.take());
        }
    }

    let _outer = Restore(swap(Some(Findings::default())));
    (read(), swap(None).unwrap_or_default())
}

fn swap(findings: Option<Findings>) -> Option<Findings> {
    FINDINGS.try_with(|slot| slot.replace(findings)).ok().flatten()
}

/// Does nothing outside [`during`].
#[inline]
pub(super) fn note(add: impl FnOnce(&mut Findings)) {
    let _ = FINDINGS.try_with(|slot| slot.borrow_mut().as_mut().map(add));
}
