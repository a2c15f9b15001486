//! Which rule a name calls for, before its value is seen.

use super::entry::{EntryId, Target};
use super::group::Conditions;
use super::names::Fit;
use super::path::Selector;
use super::path_rule::Action;
use super::shapes::{Sample, is_among};
use super::table::Table;

/// Which rules look for their names in a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Names,
    /// The last name of each path too, for text that stands where JSON was expected.
    Paths,
}

/// The winner among the rules that match so far.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    pub(crate) entry: EntryId,
    pub(crate) is_fallback: bool,
    /// Whether only groups match, so that the winner's conditions decide. Otherwise a value that
    /// fails them would escape a rule that has none.
    pub(crate) is_in_doubt: bool,
    /// Whether the value is hidden whole, since the entry's own rule cannot be used on it.
    pub(crate) is_blunt: bool,
}

impl Claim {
    pub(crate) fn certain(entry: EntryId) -> Self {
        Self { entry, is_fallback: false, is_in_doubt: false, is_blunt: false }
    }

    pub(crate) fn fallback(entry: EntryId) -> Self {
        Self { is_fallback: true, is_in_doubt: true, ..Self::certain(entry) }
    }

    /// The more exact of two claims on one value.
    #[inline]
    pub(crate) fn best(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        let (Some(one), Some(other)) = (one, other) else { return one.or(other) };
        let rank = |claim: Self| (!claim.is_fallback, claim.entry);
        let winner = if rank(other) > rank(one) { other } else { one };
        Some(Self { is_in_doubt: one.is_in_doubt && other.is_in_doubt, ..winner })
    }
}

impl Table {
    /// Calls `see` for each name that matches, in `names` or in a group.
    #[inline]
    pub(crate) fn each_claim(&self, name: &str, mut see: impl FnMut(Claim)) {
        let Some(names) = &self.names else { return };
        names.find(name, |entry, fit| match self.conditions(entry) {
            None if fit == Fit::Exact => see(Claim::certain(entry)),
            Some(group) if !group.excepts(name) => see(Claim {
                is_fallback: group.is_fallback || fit == Fit::Loose,
                is_in_doubt: true,
                ..Claim::certain(entry)
            }),
            _ => {}
        });
    }

    /// The winner among the names that match.
    #[inline]
    pub(crate) fn named(&self, name: &str) -> Option<Claim> {
        let mut best = None;
        self.each_claim(name, |claim| best = Claim::best(best, Some(claim)));
        best
    }

    /// The winner among the groups' names that match the last words of a phrase.
    pub(crate) fn named_at_end(&self, phrase: &str) -> Option<Claim> {
        let mut best = None;
        self.each_claim(phrase, |claim| {
            let target = &self.entries[claim.entry].target;
            if claim.is_in_doubt && matches!(target, Target::Name(glob) if glob.has_ending()) {
                best = Claim::best(best, Some(Claim { is_fallback: true, ..claim }));
            }
        });
        best
    }

    /// What hides the value after a name in a text, where `db.password` may mean `password`.
    pub(crate) fn named_in_text(&self, name: &str, reach: Reach) -> Option<Claim> {
        let whole = self.hiding(name, reach);
        if name.bytes().all(|byte| byte.is_ascii() && byte != b'.') {
            return whole;
        }
        let last_part = name.rsplit_once('.').map(|(_, last)| last);
        // A script without spaces runs straight into a Latin name.
        let latin = name.rsplit_once(|c: char| !c.is_ascii()).map(|(_, last)| last);
        let parts = last_part.into_iter().chain(latin).filter_map(|part| self.hiding(part, reach));
        parts.fold(whole, |longer, part| match longer {
            Some(longer) if !longer.is_fallback => {
                Some(Claim { is_in_doubt: longer.is_in_doubt && part.is_in_doubt, ..longer })
            }
            _ => Claim::best(longer, Some(part)),
        })
    }

    fn hiding(&self, name: &str, reach: Reach) -> Option<Claim> {
        let action = |claim: &Claim| &self.entries[claim.entry].action;
        let mut found = self.named(name).filter(|claim| !matches!(action(claim), Action::Public));
        if let (Reach::Paths, Some(last_names)) = (reach, &self.last_names) {
            last_names.find(name, |entry, fit| {
                if fit == Fit::Exact {
                    let last = self.entries[entry].path().and_then(|path| path.last());
                    let is_alone = found.is_none_or(|claim| claim.is_fallback);
                    let is_blunt = !(is_alone && matches!(last, Some(Selector::Name(_))));
                    found = Some(Claim { is_blunt, ..Claim::certain(entry) });
                }
            });
        }
        // Nothing restores a text, so a token there would be a loss.
        found.map(|claim| {
            let is_blunt = claim.is_blunt || !matches!(action(&claim), Action::Mask(_));
            Claim { is_blunt, ..claim }
        })
    }

    /// What hides the element that follows `element` in a list: a flag anywhere, or a name at an
    /// even index.
    pub(crate) fn named_in_list(&self, element: &str, index: usize, reach: Reach) -> Option<Claim> {
        let is_name = element.len() <= LONGEST_NAME
            && element.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte));
        let is_in_place = element.starts_with('-') || index.is_multiple_of(2);
        let claim = (self.settings.lists && is_name && is_in_place)
            .then(|| self.named_in_text(element, reach))??;
        // Lists hold all sorts of words, so a weak name must at least look like a flag or a header.
        Some(claim).filter(|claim| !claim.is_fallback || element.contains('-'))
    }

    pub(crate) fn conditions(&self, entry: EntryId) -> Option<&Conditions> {
        self.entries[entry].conditions.as_deref()
    }

    /// Whether the claim holds for this value.
    pub(crate) fn upholds(&self, claim: Claim, value: Sample<'_>) -> bool {
        !claim.is_in_doubt || self.conditions(claim.entry).is_none_or(|group| group.hold_for(value))
    }
}

/// Longer text is not taken for a name, where nothing but its place says that it is one.
pub(crate) const LONGEST_NAME: usize = 64;

/// The last words of what follows `password` or `token` in a list that has only names.
const USUAL_NAMES: &[&str] = &[
    "address",
    "at",
    "auth",
    "code",
    "configmaps",
    "confirmation",
    "credentials",
    "email",
    "id",
    "name",
    "phone",
    "pods",
    "role",
    "scope",
    "services",
    "status",
    "token",
    "type",
    "username",
];

/// Whether an element is more likely the next name in a list of names than the value of the last.
pub(crate) fn is_usual_name(element: &str) -> bool {
    let last_word = element.rsplit('_').next().unwrap_or(element);
    let is_constant = last_word != element && !element.contains(char::is_lowercase);
    element.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_')
        && (is_constant || is_among(last_word, USUAL_NAMES))
}
