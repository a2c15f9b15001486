//! `map_keys`: keeps apart the keys of a map that mask alike.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use crate::error::Error;
use crate::mask::REDACTED;

/// The keys that one map has been given, each with the last suffix tried after it.
#[derive(Default)]
pub(crate) struct DistinctKeys(HashMap<String, usize>);

impl DistinctKeys {
    /// `key`, with `#2`, `#3` and so on after it if the map has it already.
    pub(crate) fn distinct(&mut self, key: String) -> String {
        let mut free = key.clone();
        if let Some(mut suffix) = self.0.get(&key).copied() {
            while self.0.contains_key(&free) {
                suffix += 1;
                free = format!("{key}#{suffix}");
            }
            self.0.insert(key, suffix);
        }
        self.0.insert(free.clone(), 1);
        free
    }
}

/// The keys of each map that a walk is inside, the outermost first.
#[derive(Default)]
pub(super) struct OpenMaps {
    maps: RefCell<Vec<DistinctKeys>>,
    /// A policy cannot fail at a key, so the error waits for the end of the walk.
    failure: Cell<Option<Error>>,
}

impl OpenMaps {
    /// Starts a map inside `depth` others, and gives the depth of what it holds.
    pub(super) fn open(&self, depth: usize) -> usize {
        let mut maps = self.maps.borrow_mut();
        maps.truncate(depth);
        maps.push(DistinctKeys::default());
        maps.len()
    }

    /// What to write for a masked key of the map that [`open`](Self::open) gave `depth` for.
    pub(super) fn add_key(&self, depth: usize, masked: Result<String, Error>) -> String {
        let key = masked.unwrap_or_else(|error| {
            self.failure.set(Some(error));
            REDACTED.to_owned()
        });
        self.maps.borrow_mut()[depth - 1].distinct(key)
    }

    pub(super) fn into_failure(self) -> Option<Error> {
        self.failure.into_inner()
    }
}
