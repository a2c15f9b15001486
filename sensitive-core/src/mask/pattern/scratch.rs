//! Each thread's own scratch space for each expression. The engine's pool would take a mutex on
//! every thread but the first.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use regex_automata::meta::{Cache, Regex};
use regex_automata::util::captures::Captures;

/// One expression's claim to scratch space. Its address names it, and cannot be used again while
/// any thread still holds space for it.
pub(super) struct Scratch(Arc<()>);

struct Space {
    owner: Weak<()>,
    engine: Box<(Cache, Captures)>,
}

thread_local! {
    /// Sorted by the owner's address.
    static SPACES: RefCell<Vec<Space>> = const { RefCell::new(Vec::new()) };
}

impl Scratch {
    pub(super) fn new() -> Self {
        Self(Arc::new(()))
    }

    /// Runs `search` once, with space for `regex`, which must be the same at every call.
    pub(super) fn with(&self, regex: &Regex, mut search: impl FnMut(&mut Cache, &mut Captures)) {
        let searched = SPACES.try_with(|spaces| {
            let mut spaces = spaces.try_borrow_mut().ok()?;
            let at = self.place_in(&spaces).unwrap_or_else(|_| self.add_to(&mut spaces, regex));
            let (cache, groups) = &mut *spaces[at].engine;
            search(cache, groups);
            Some(())
        });
        // The thread is ending, and this is the destructor of another of its thread-locals.
        if searched != Ok(Some(())) {
            search(&mut regex.create_cache(), &mut regex.create_captures());
        }
    }

    fn place_in(&self, spaces: &[Space]) -> Result<usize, usize> {
        spaces.binary_search_by_key(&Arc::as_ptr(&self.0), |space| space.owner.as_ptr())
    }

    /// Also frees the space of dropped expressions, so that reloading rules does not pile it up.
    #[cold]
    fn add_to(&self, spaces: &mut Vec<Space>, regex: &Regex) -> usize {
        spaces.retain(|space| space.owner.strong_count() > 0);
        let (Ok(at) | Err(at)) = self.place_in(spaces);
        let engine = Box::new((regex.create_cache(), regex.create_captures()));
        spaces.insert(at, Space { owner: Arc::downgrade(&self.0), engine });
        at
    }
}
