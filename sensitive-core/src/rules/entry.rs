//! Paths and names, checked and put in the order of which wins.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use super::group::{self, Conditions};
use super::names::Glob;
use super::path::{Path, Selector};
use super::path_rule::Action;
use super::settings::{Settings, Syntax, Written};
use crate::error::{Error, ErrorKind, FieldName};
use crate::mask::Mask;
use crate::ser::leaf::Leaf;
use crate::ser::text_rule::TextRule;

/// A place among the entries. Of two that match the same value, the higher wins.
pub(crate) type EntryId = usize;

/// A place among the counts of matches. The paths of one list share a row.
pub(crate) type RowId = usize;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Path(Path),
    Name(Glob),
    /// A value that is hidden whole since no rule is sure to fit it, such as that of a pair whose
    /// name is beyond the limits.
    Unsure,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) text: Arc<str>,
    pub(crate) target: Target,
    pub(crate) action: Action,
    pub(crate) required: bool,
    /// Set for a name in a group.
    pub(crate) conditions: Option<Arc<Conditions>>,
    pub(crate) takes_whole: bool,
    /// What replaces a value, if that is always the same.
    pub(crate) fixed_json: Option<Box<[u8]>>,
    pub(crate) row: RowId,
    pub(crate) generation: u32,
}

/// Makes an error at load name its entry.
pub(crate) fn in_entry(text: &str, error: Error) -> Error {
    error.because(&format!("rule `{text}`"))
}

pub(crate) fn bad_rule(cause: impl Into<Cow<'static, str>>) -> Error {
    Error::new(ErrorKind::BadRule, cause)
}

impl Target {
    fn exactness(&self, other: &Self) -> Ordering {
        let tier = |target: &Self| match target {
            Self::Path(path) if matches!(path.last(), None | Some(Selector::Any)) => 0,
            Self::Name(_) => 1,
            Self::Unsure => 2,
            Self::Path(_) => 3,
        };
        tier(self).cmp(&tier(other)).then_with(|| match (self, other) {
            (Self::Path(one), Self::Path(other)) => one.exactness(other),
            (Self::Name(one), Self::Name(other)) => one.exactness(other),
            _ => Ordering::Equal,
        })
    }
}

impl Entry {
    pub(crate) fn field(&self) -> FieldName<'_> {
        FieldName { name: &self.text, owner: None }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.target {
            Target::Path(path) => Some(path),
            _ => None,
        }
    }

    pub(crate) fn omits(&self) -> bool {
        matches!(self.action, Action::Mask(TextRule::Omit))
    }

    /// The index that the path ends in, which is a tuple field's default label.
    #[cfg(feature = "encrypt")]
    pub(crate) fn last_index(&self) -> Option<usize> {
        match self.path()?.last()? {
            Selector::Index(index) => Some(*index),
            _ => None,
        }
    }
}

fn fixed_json(action: &Action) -> Option<Box<[u8]>> {
    let Action::Mask(rule) = action else { return None };
    Some(match rule.fixed_leaf()? {
        Leaf::Str(text) => serde_json::to_vec(text).ok()?.into(),
        leaf => leaf.text(&mut Leaf::text_space()).unwrap_or("null").as_bytes().into(),
    })
}

fn targets(written: &Written, ignore_case: bool) -> Result<Vec<Target>, Error> {
    let Written { text, rule, .. } = written;
    if rule.misused {
        return Err(bad_rule("`label`, `deterministic` and `accept_plaintext` need `encrypt`"));
    }
    match written.syntax {
        Syntax::Path => {
            let paths = Path::parse(text)?;
            if matches!(rule.action, Action::Mask(TextRule::Omit)) && paths[0].0.is_empty() {
                return Err(bad_rule("the whole document cannot be omitted; use `redact`"));
            }
            let fold = |path: Path| if ignore_case { path.without_case() } else { path };
            Ok(paths.into_iter().map(fold).map(Target::Path).collect())
        }
        Syntax::Name | Syntax::Grouped(_)
            if text == "$" || text.starts_with("$.") || text.starts_with("$[") =>
        {
            Err(bad_rule("this is a path; put it outside `names`"))
        }
        Syntax::Name | Syntax::Grouped(_) if text.trim() != text => {
            Err(bad_rule("a name cannot start or end with a space; write `*` for it"))
        }
        Syntax::Name => name(Glob::parse(text)),
        Syntax::Grouped(_) => name(group::glob(text)?),
    }
}

fn name(glob: Glob) -> Result<Vec<Target>, Error> {
    if glob.is_empty() { Err(bad_rule("the name is empty")) } else { Ok(vec![Target::Name(glob)]) }
}

/// The entries from the least to the most exact, and the label of each row.
pub(crate) fn ranked(settings: &Settings) -> Result<(Vec<Entry>, Vec<Arc<str>>), Error> {
    let mut entries = Vec::new();
    for (row, written) in settings.rules.iter().enumerate() {
        let Written { text, rule, generation, syntax } = written;
        let label: Arc<str> = text.as_str().into();
        let targets = targets(written, settings.ignore_case).map_err(|e| in_entry(text, e))?;
        entries.extend(targets.into_iter().map(|target| Entry {
            text: Arc::clone(&label),
            target,
            action: rule.action.clone(),
            required: rule.required,
            conditions: match syntax {
                Syntax::Grouped(conditions) => Some(Arc::clone(conditions)),
                Syntax::Path | Syntax::Name => None,
            },
            takes_whole: rule.action.takes_whole(),
            fixed_json: fixed_json(&rule.action),
            row,
            generation: *generation,
        }));
    }
    let action = Action::Mask(TextRule::Mask(Mask::redact()));
    entries.push(Entry {
        text: "pairs".into(),
        target: Target::Unsure,
        fixed_json: fixed_json(&action),
        action,
        required: false,
        conditions: None,
        takes_whole: true,
        row: settings.rules.len(),
        generation: 0,
    });
    entries.sort_by(|a, b| a.target.exactness(&b.target).then(b.generation.cmp(&a.generation)));
    let repeats = |[a, b]: [&Entry; 2]| a.target == b.target && a.generation == b.generation;
    if let Some(pair) = entries.windows(2).find(|pair| repeats([&pair[0], &pair[1]])) {
        let what = if pair[0].path().is_some() { "path" } else { "name" };
        let cause = format!("`{}` is the same {what}; keep one", pair[0].text);
        return Err(in_entry(&pair[1].text, bad_rule(cause)));
    }
    entries.dedup_by(|older, newer| older.target == newer.target);

    // A replaced rule gives up its row, so that it is not reported as matching nothing.
    let mut rows: Vec<_> = entries.iter().map(|entry| (entry.row, entry.text.clone())).collect();
    rows.sort_unstable();
    rows.dedup();
    for entry in &mut entries {
        entry.row = rows.partition_point(|(row, _)| *row < entry.row);
    }
    rows.retain(|(row, _)| *row < settings.rules.len());
    Ok((entries, rows.into_iter().map(|(_, label)| label).collect()))
}
