//! Applies rules to a copy of the fields, with scratch space that each thread keeps.

mod document;
mod masker;
mod name;
mod names;
mod validator;
mod values;

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use sensitive_core::Rules;
use tracing_core::span::{Attributes, Record};
use tracing_core::{Event, field::Visit};

use self::masker::Masker;
use crate::fields::{Fields, TextKind, Value};

const HIDDEN: &str = "****";

/// The rules of one subscriber or layer.
#[derive(Clone)]
pub(crate) struct Policy(Arc<RuleSets>);

struct RuleSets {
    given: Rules,
    /// The same with `embedded`, for values that are JSON.
    for_json: Option<Rules>,
}

pub(crate) trait Source {
    fn visit(&self, visitor: &mut dyn Visit);

    /// Whether the `log.` fields are the target, module, file and line of a `log` record.
    fn is_from_log(&self) -> bool {
        false
    }
}

impl Source for Event<'_> {
    fn visit(&self, visitor: &mut dyn Visit) {
        self.record(visitor);
    }

    fn is_from_log(&self) -> bool {
        self.metadata().target() == "log" && self.metadata().name() == "log event"
    }
}

impl Source for Attributes<'_> {
    fn visit(&self, visitor: &mut dyn Visit) {
        self.record(visitor);
    }
}

impl Source for Record<'_> {
    fn visit(&self, visitor: &mut dyn Visit) {
        self.record(visitor);
    }
}

struct Scratch {
    owner: Weak<RuleSets>,
    masker: Masker,
    fields: Fields,
}

thread_local! {
    // Scratch space is taken out while in use, because a value's `Debug` may log.
    #[expect(clippy::vec_box, reason = "it is moved out and back for each event")]
    static IDLE: RefCell<Vec<Box<Scratch>>> = const { RefCell::new(Vec::new()) };
}

impl Policy {
    pub(crate) fn new(given: Rules) -> Self {
        let for_json = given.extend().embedded(true).build().ok();
        Self(Arc::new(RuleSets { given, for_json }))
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Gives `take` the fields of `source`, masked.
    pub(crate) fn mask<R>(&self, source: &impl Source, take: impl FnOnce(&Fields) -> R) -> R {
        self.with_scratch(|Scratch { masker, fields, .. }| {
            source.visit(fields);
            masker.mask(fields, source.is_from_log());
            take(fields)
        })
    }

    #[inline]
    fn with_scratch<R>(&self, work: impl FnOnce(&mut Scratch) -> R) -> R {
        let mut scratch = self.take_idle().unwrap_or_else(|| self.new_scratch());
        let result = work(&mut scratch);
        scratch.fields.clear();
        // On a thread that is exiting there is nowhere to keep it.
        let _ = IDLE.try_with(|idle| idle.try_borrow_mut().map(|mut idle| idle.push(scratch)));
        result
    }

    #[inline]
    fn take_idle(&self) -> Option<Box<Scratch>> {
        let take = |idle: &RefCell<Vec<Box<Scratch>>>| {
            let mut idle = idle.try_borrow_mut().ok()?;
            let ours = idle.iter().position(|idle| idle.owner.as_ptr() == Arc::as_ptr(&self.0))?;
            Some(idle.swap_remove(ours))
        };
        IDLE.try_with(take).ok()?
    }

    /// Also drops what this thread keeps for rules that are gone.
    #[cold]
    fn new_scratch(&self) -> Box<Scratch> {
        let is_owned = |idle: &Scratch| idle.owner.strong_count() > 0;
        let _ = IDLE.try_with(|idle| {
            idle.try_borrow_mut().map(|mut idle| idle.retain(|idle| is_owned(idle)))
        });
        let masker = Masker::new(&self.0.given, self.0.for_json.as_ref());
        Box::new(Scratch { owner: Arc::downgrade(&self.0), masker, fields: Fields::default() })
    }
}

/// Like [`Policy::mask`], for fields that layers with other rules will print too. A value is hidden
/// if they do not all make the same of it. `take` is also told whether they all did, for every value.
pub(crate) fn mask_for_all(
    policy: &Policy,
    others: &[Policy],
    source: &impl Source,
    take: impl FnOnce(&Fields, bool),
) {
    if others.is_empty() {
        return policy.mask(source, |fields| take(fields, true));
    }
    let mut clear = Fields::default();
    source.visit(&mut clear);
    let masked_by = |policy: &Policy| {
        let mut fields = clear.clone();
        policy.with_scratch(|scratch| scratch.masker.mask(&mut fields, false));
        fields
    };
    let (mut ours, mut all_agree) = (masked_by(policy), true);
    for theirs in others.iter().map(masked_by) {
        for index in 0..ours.entries.len() {
            if !ours.agrees_with(&theirs, index) {
                ours.entries[index].1 = Value::Text(TextKind::Str, ours.texts.add(HIDDEN));
                all_agree = false;
            }
        }
    }
    take(&ours, all_agree);
}
