//! Which keys of `#[sensitive(...)]` go together.

use super::{needs_feature, refuse};
use crate::attr::mask::{Key, Mask, Rule};

/// The keys that a rule takes, beside the one that chose it.
fn takes(rule: Rule, key: Key) -> bool {
    match key {
        Key::LogOnly | Key::Reveal => rule != Rule::Public,
        // The others' output cannot be told from a real value.
        Key::RejectMasked => !matches!(rule, Rule::Public | Rule::Round | Rule::Omit | Rule::With),
        _ => match rule {
            Rule::Keep => matches!(key, Key::Mask | Key::KeepFront | Key::KeepBack | Key::Width),
            Rule::Phone | Rule::Card | Rule::IdNumber => {
                matches!(key, Key::Mask | Key::KeepFront | Key::KeepBack)
            }
            Rule::Email | Rule::Name | Rule::Ip => key == Key::Mask,
            Rule::Pattern => matches!(key, Key::Mask | Key::Group | Key::NoMatch),
            Rule::Template => matches!(key, Key::Replace | Key::NoMatch),
            Rule::Fixed | Rule::Round | Rule::Hash | Rule::Omit | Rule::With | Rule::Public => {
                false
            }
        },
    }
}

pub fn check(mask: &Mask) -> syn::Result<()> {
    let (rule, values) = (mask.rule(), &mask.values);
    let chooser = mask.chosen().map(|(_, name)| name);
    for (key, name) in &values.keys {
        if Some(name) == chooser || takes(rule, *key) {
            continue;
        }
        let other = if rule == Rule::Template && matches!(key, Key::Mask | Key::Group) {
            mask.key(Key::Replace)
        } else {
            chooser
        };
        return match other {
            Some(other) if mask.has(Key::Pattern) || !matches!(key, Key::Group | Key::NoMatch) => {
                refuse(name, format!("`{name}` does not go with `{other}`; remove one"))
            }
            _ => refuse(
                name,
                format!("`{name}` needs a pattern; add `pattern = r\"...\"` or remove it"),
            ),
        };
    }

    if let Some(width) = values.width.as_ref().filter(|width| !(1..=128).contains(&width.value)) {
        return refuse(&width.literal, "`width` must be from 1 to 128");
    }
    if rule == Rule::Card {
        for (kept, most) in [(&values.keep_front, 8), (&values.keep_back, 4)] {
            if let Some(kept) = kept.as_ref().filter(|kept| kept.value > most) {
                return refuse(
                    &kept.literal,
                    format!(
                        "`card` shows at most the first 8 and last 4 digits (PCI DSS 3.4.1); use {most} or less"
                    ),
                );
            }
        }
    }
    if let Some(hash) = mask.key(Key::Hash) {
        needs_feature(hash, "encrypt", cfg!(feature = "encrypt"))?;
    }
    if let Some(pattern) = mask.key(Key::Pattern) {
        needs_feature(pattern, "pattern", cfg!(feature = "pattern"))?;
        #[cfg(feature = "pattern")]
        super::pattern::check(mask)?;
    }
    Ok(())
}
