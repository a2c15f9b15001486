//! Follows a traversal of one document, and says which rules hold at each value.
//! The serializer adapter and the JSON rewriter both go through it, so they cannot disagree.

use super::path_rule::Action;
use super::table::{Entry, EntryId, NodeId, Table};
use crate::error::{Error, ErrorKind, FieldName};
use crate::mask::Buffer;
use crate::ser::leaf::Leaf;
use crate::ser::masking::Masking;
use crate::ser::text_rule::TextRule;

#[derive(Clone, Copy)]
pub(super) enum Key<'a> {
    Name(&'a str),
    Index(usize),
    /// A map key with no text, which only `*` matches.
    Other,
}

/// A value's place, as lengths of the tracker's stacks. It holds until its parent takes another step.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    /// The trie nodes that can still match below.
    nodes: (usize, usize),
    /// The partial masks from here up to the root.
    covers: usize,
    /// The name of the nearest member.
    name: (usize, usize),
    /// Whether a path has decided on this value or on one around it.
    decided: bool,
    whole: Option<EntryId>,
}

pub(super) struct Tracker<'r> {
    table: &'r Table,
    nodes: Vec<NodeId>,
    covers: Vec<EntryId>,
    names: String,
    /// Empty unless a path is required.
    matched: Vec<bool>,
}

impl<'r> Tracker<'r> {
    pub(super) fn new(table: &'r Table) -> Self {
        let matched = vec![false; if table.has_required { table.entries.len() } else { 0 }];
        Self {
            table,
            nodes: Vec::with_capacity(16),
            covers: Vec::new(),
            names: String::new(),
            matched,
        }
    }

    /// Starts a document.
    pub(super) fn root(&mut self) -> Position {
        self.matched.fill(false);
        self.nodes.clear();
        self.names.clear();
        if self.table.needs_names {
            self.names.push('$');
        }
        let winner = self.activate(0, 0);
        let outside = Position {
            nodes: (0, self.nodes.len()),
            name: (0, self.names.len()),
            ..Position::default()
        };
        self.settle(outside, winner)
    }

    /// Moves from a container to one of its values.
    #[inline]
    pub(super) fn step(&mut self, from: Position, key: Key<'_>) -> Position {
        let (table, start) = (self.table, from.nodes.1);
        self.nodes.truncate(start);
        let mut winner = None;
        for at in from.nodes.0..start {
            let id = self.nodes[at];
            let node = &table.nodes[id];
            if node.stays {
                self.push(id, start);
            }
            let exact = match key {
                Key::Name(name) => node.named(name),
                Key::Index(index) => node.indexed(index),
                Key::Other => None,
            };
            if let Some(child) = exact {
                winner = winner.max(self.activate(child, start));
            }
            if let Some(child) = node.any {
                winner = winner.max(self.activate(child, start));
            }
        }
        let mut position = Position { nodes: (start, self.nodes.len()), whole: None, ..from };
        if let (true, Key::Name(name)) = (table.needs_names, key) {
            self.names.truncate(from.name.1);
            self.names.push_str(name);
            position.name = (from.name.1, self.names.len());
        }
        self.settle(position, winner)
    }

    #[inline]
    fn push(&mut self, id: NodeId, start: usize) {
        if !self.nodes[start..].contains(&id) {
            self.nodes.push(id);
        }
    }

    fn activate(&mut self, id: NodeId, start: usize) -> Option<EntryId> {
        let node = &self.table.nodes[id];
        if node.has_steps() {
            self.nodes.push(id);
        }
        if let Some(below) = node.below {
            self.push(below, start);
        }
        if let Some(matched) = node.entry.and_then(|entry| self.matched.get_mut(entry)) {
            *matched = true;
        }
        node.entry
    }

    #[inline]
    fn settle(&mut self, mut position: Position, winner: Option<EntryId>) -> Position {
        let Some(id) = winner else {
            return position;
        };
        let entry = &self.table.entries[id];
        position.decided = true;
        self.covers.truncate(position.covers);
        if entry.takes_whole {
            position.whole = Some(id);
        } else if matches!(entry.action, Action::Mask(_)) && !self.covers.contains(&id) {
            // A `..` path can match inside its own match, and hashing twice would break joins.
            self.covers.push(id);
            position.covers += 1;
        }
        position
    }

    /// The entry that replaces or removes the value here in one piece.
    #[inline]
    pub(super) fn whole(&self, at: Position) -> Option<&'r Entry> {
        at.whole.map(|id| &self.table.entries[id])
    }

    #[inline]
    pub(super) fn is_omitted(&self, at: Position) -> bool {
        self.whole(at).is_some_and(|entry| matches!(entry.action, Action::Mask(TextRule::Omit)))
    }

    /// Whether a leaf here is masked.
    #[inline]
    pub(super) fn is_covered(&self, at: Position) -> bool {
        at.covers > 0 || (!at.decided && self.table.otherwise.is_some())
    }

    /// Whether nothing in the value here can change.
    #[inline]
    pub(super) fn is_inert(&self, at: Position) -> bool {
        at.nodes.0 == at.nodes.1 && at.whole.is_none() && !self.is_covered(at)
    }

    /// Whether a path could pick elements, if the value here were an array.
    pub(super) fn selects_elements(&self, at: Position) -> bool {
        let mut nodes = self.nodes[at.nodes.0..at.nodes.1].iter().map(|&id| &self.table.nodes[id]);
        nodes.any(|node| node.any.is_some() || !node.indices.is_empty())
    }

    /// Gives `finish` the leaf after every mask that covers it, the innermost first.
    pub(super) fn cover<R>(
        &self,
        at: Position,
        leaf: Leaf<'_>,
        finish: impl FnOnce(Leaf<'_>) -> R,
    ) -> Result<R, Error> {
        let (rule, field, outer) = match (self.covers[..at.covers].last(), &self.table.otherwise) {
            (Some(&id), _) => match &self.table.entries[id] {
                entry @ Entry { action: Action::Mask(rule), .. } => {
                    (rule, entry.field(), at.covers - 1)
                }
                _ => unreachable!("only masks are put among the covers"),
            },
            (None, Some(rule)) if !at.decided => {
                (rule, FieldName { name: "otherwise", owner: None }, 0)
            }
            (None, _) => return Ok(finish(leaf)),
        };
        let mut text = Buffer::new();
        let leaf = Masking { rule, field: &field }.mask(leaf, &mut text)?;
        self.cover(Position { covers: outer, decided: true, ..at }, leaf, finish)
    }

    /// The label of a token here.
    #[cfg(feature = "encrypt")]
    pub(super) fn label<'a>(
        &'a self,
        at: Position,
        entry: &Entry,
        how: &'a super::path_rule::Encryption,
    ) -> std::borrow::Cow<'a, str> {
        match (&how.label, entry.last_index()) {
            (Some(label), _) => label.into(),
            (None, Some(index)) => index.to_string().into(),
            (None, None) => self.names[at.name.0..at.name.1].into(),
        }
    }

    /// Ends a document.
    pub(super) fn finish(&self) -> Result<(), Error> {
        match self
            .table
            .entries
            .iter()
            .zip(&self.matched)
            .find(|(entry, matched)| entry.required && !**matched)
        {
            Some((entry, _)) => {
                Err(Error::new(ErrorKind::Unmatched, "this required path matched nothing")
                    .at(entry.field()))
            }
            None => Ok(()),
        }
    }
}
