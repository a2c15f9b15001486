//! Applies rules to a copy of the fields.

mod names;
mod values;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use sensitive_core::__private::EventRules;
use sensitive_core::{Context, Rules};
use tracing_core::Event;
use tracing_log::NormalizeEvent;
use tracing_subscriber::field::RecordFields;

use self::values::hidden;
use crate::fields::{Fields, Value};

/// The rules of one subscriber or layer.
#[derive(Clone)]
pub(crate) struct Policy {
    id: u64,
    rules: Arc<EventRules>,
}

impl Policy {
    pub(crate) fn new(rules: Rules) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            rules: Arc::new(EventRules::new(rules)),
        }
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        self.id == other.id
    }

    pub(crate) fn mask_event(&self, event: &Event<'_>) -> Fields {
        // These fields are the target, module, file and line of a `log` record.
        let is_metadata = |name: &str| name.starts_with("log.") && event.is_log();
        self.mask(Fields::of(event), is_metadata)
    }

    pub(crate) fn mask_span(&self, values: &impl RecordFields) -> Fields {
        self.mask(Fields::of(values), |_| false)
    }

    /// For fields that layers with other rules will print too. A value is hidden if they do not all
    /// make the same of it. It also gives whether they all did, for every value.
    pub(crate) fn mask_shared(
        &self,
        others: &[Self],
        values: &impl RecordFields,
    ) -> (Fields, bool) {
        let clear = Fields::of(values);
        let theirs: Vec<_> =
            others.iter().map(|other| other.mask(clear.clone(), |_| false)).collect();
        let (mut ours, mut all_agree) = (self.mask(clear, |_| false), true);
        for theirs in theirs {
            for ((_, ours), (_, theirs)) in ours.0.iter_mut().zip(theirs.0) {
                // They are compared as text, because a NaN is not equal to itself.
                if format!("{ours:?}") != format!("{theirs:?}") {
                    (*ours, all_agree) = (hidden(), false);
                }
            }
        }
        (ours, all_agree)
    }

    fn mask(&self, mut fields: Fields, is_exempt: impl Fn(&str) -> bool) -> Fields {
        let mask_all = || {
            self.mask_pair(&mut fields);
            for (field, value) in fields.0.iter_mut().filter(|(field, _)| !is_exempt(field.name()))
            {
                let name = field.name().strip_prefix("r#").unwrap_or(field.name());
                let matches = names::matches(self.id, name, || self.rules.matches(name));
                values::mask(&self.rules.field(name, matches), value);
            }
        };
        // In the masked view no rule needs a key. A user's own mask may panic.
        if catch_unwind(AssertUnwindSafe(|| Context::masked().run(mask_all))).is_err() {
            fields.0.iter_mut().for_each(|(_, value)| *value = hidden());
        }
        fields
    }

    /// In `name = "DB_PASSWORD", value = ..`, masks the value as a field of that name.
    fn mask_pair(&self, fields: &mut Fields) {
        for index in 0..fields.0.len() {
            if !self.rules.is_pair_value(fields.0[index].0.name()) {
                continue;
            }
            let mut value = fields.0[index].1.clone();
            for (field, name) in &fields.0 {
                if let Value::Str(name) | Value::Printed(name) | Value::Json(name) = name
                    && let Some(rules) = self.rules.paired(field.name(), name.trim_matches('"'))
                {
                    values::mask(&rules, &mut value);
                }
            }
            fields.0[index].1 = value;
        }
    }
}
