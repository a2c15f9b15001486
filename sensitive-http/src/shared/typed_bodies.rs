//! Where typed bodies leave their masked view for the log.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::Serialize;

tokio::task_local! {
    /// For `IntoResponse`, which is not given the request.
    pub(crate) static CURRENT: TypedBodies;
}

/// One exchange's slots. The extractor finds them in the request, and the response in [`CURRENT`].
#[derive(Clone)]
pub(crate) struct TypedBodies(Arc<[Slot; 2]>);

/// Marks a typed response, in case it was made on another task, out of reach of its slot.
#[derive(Clone)]
pub(crate) struct TypedResponse;

impl TypedBodies {
    pub(crate) fn new(limit: usize) -> Self {
        Self(Arc::new([(); 2].map(|()| Slot { limit, view: Mutex::new(View::Raw) })))
    }

    pub(crate) fn current() -> Option<Self> {
        CURRENT.try_with(Clone::clone).ok()
    }

    pub(crate) fn request(&self) -> &Slot {
        &self.0[0]
    }

    pub(crate) fn response(&self) -> &Slot {
        &self.0[1]
    }
}

/// What may be logged of a body.
pub(crate) enum View {
    /// No type has claimed it: its text, through the rules.
    Raw,
    /// Its type and length.
    Withheld,
    Masked(Vec<u8>),
}

pub(crate) struct Slot {
    limit: usize,
    view: Mutex<View>,
}

impl Slot {
    pub(crate) fn view(&self) -> MutexGuard<'_, View> {
        self.view.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps the raw text out of the log.
    pub(crate) fn claim(&self) {
        let mut view = self.view();
        if matches!(*view, View::Raw) {
            *view = View::Withheld;
        }
    }

    pub(crate) fn fill(&self, value: &impl Serialize, wire_len: usize) {
        // Printing, unlike serializing, also masks a value that carries a view of its own.
        let masked = || View::Masked(sensitive_core::masked(value).to_string().into_bytes());
        *self.view() = if wire_len <= self.limit { masked() } else { View::Withheld };
    }
}
