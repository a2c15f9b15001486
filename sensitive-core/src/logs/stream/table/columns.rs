//! What the rules make of a header.

use super::record::Record;
use crate::error::Error;
use crate::logs::json::{Operation, finish};
use crate::rules::pair::Role;
use crate::rules::path_rule::Action;
use crate::rules::table::Table;
use crate::rules::tracker::{Key, Stacks, Tracker};

#[derive(Default)]
pub(super) struct Column {
    /// The name, or its parts if a path knows it so, as `$.user.email` does `user.email`.
    pub(super) path: Vec<String>,
    /// Whether a path or a name picks it.
    pub(super) is_picked: bool,
    pub(super) is_encrypted: bool,
    /// In a table of settings, this is the `value` column, and that other one has its name.
    pub(super) named_by: Option<usize>,
}

impl Column {
    pub(super) fn new(table: &Table, name: &str) -> Self {
        let whole = Self::at(table, &[name]);
        if whole.is_picked || !name.contains('.') {
            return whole;
        }
        let nested = Self::at(table, &name.split('.').collect::<Vec<_>>());
        if nested.is_picked { nested } else { whole }
    }

    fn at(table: &Table, path: &[&str]) -> Self {
        let mut tracker = Tracker { table, stacks: &mut Stacks::counting() };
        let at = tracker.follow(path);
        let action = tracker.whole(&at).map(|entry| &entry.action);
        Self {
            path: path.iter().map(|&name| name.to_owned()).collect(),
            is_picked: tracker.stacks.matches.iter().flatten().next().is_some(),
            is_encrypted: !matches!(action, None | Some(Action::Mask(_) | Action::Public)),
            named_by: None,
        }
    }

    pub(super) fn all(table: &Table, header: &Record) -> Vec<Self> {
        let mut columns: Vec<_> =
            header.cells().map(|cell| Self::new(table, &cell.name())).collect();
        let find = |role| header.cells().position(|cell| Role::of(&cell.name()) == Some(role));
        if table.settings.pairs
            && let (Some(name), Some(value)) = (find(Role::Name), find(Role::Value))
            && !columns[value].is_picked
        {
            (columns[value].is_picked, columns[value].named_by) = (true, Some(name));
        }
        columns
    }
}

/// Fails if a required path has no column.
pub(super) fn check_required(
    tracker: &mut Tracker<'_>,
    operation: Operation,
    columns: &[Column],
) -> Result<(), Error> {
    let root = tracker.root();
    for column in columns {
        column.path.iter().fold(root, |at, name| tracker.step(&at, Key::Name(name)));
    }
    finish(tracker, operation)
}
