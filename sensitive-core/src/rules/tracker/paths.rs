//! The paths that can still match, as a stack of trie nodes.

use super::{Key, Position, Tracker};
use crate::rules::entry::EntryId;
use crate::rules::names::without_case;
use crate::rules::trie::{Node, NodeId};

/// What the paths make of one step.
pub(super) struct PathStep {
    /// The nodes that can match further down.
    pub(super) nodes: (usize, usize),
    /// The most exact path that ends here.
    pub(super) winner: Option<EntryId>,
    /// Whether a path has the key itself, and not a `*`.
    pub(super) spells_out_key: bool,
}

impl<'r> Tracker<'r> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step_paths(&mut self, from: &Position, key: Key<'_>) -> PathStep {
        self.step_in_place(from, key).unwrap_or_else(|| self.step_each_node(from, key))
    }

    /// A shortcut for rules such as `$..pin`, which keep one node active at every depth.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step_in_place(&mut self, from: &Position, key: Key<'_>) -> Option<PathStep> {
        let (table, &[only], Key::Name(name)) = (self.table, self.active_ids(from), key) else {
            return None;
        };
        let node = &table.nodes[only];
        if !node.stays || node.any.is_some() || table.settings.ignore_case {
            return None;
        }
        let child = node.named(name).map(|child| &table.nodes[child]);
        if child.is_some_and(|child| child.has_steps() || child.below.is_some()) {
            return None;
        }
        let winner = child.and_then(|child| child.entry).inspect(|&id| self.note_entry(id));
        Some(PathStep { nodes: from.nodes, winner, spells_out_key: child.is_some() })
    }

    /// Takes each active node one step, and stacks those that it leads to.
    fn step_each_node(&mut self, from: &Position, key: Key<'_>) -> PathStep {
        let (first, end) = from.nodes;
        let mut step = PathStep { nodes: from.nodes, winner: None, spells_out_key: false };
        if first == end {
            return step;
        }
        let table = self.table;
        let folded: Option<String> = key
            .name()
            .filter(|_| table.settings.ignore_case)
            .map(|name| without_case(name).collect());
        let key = folded.as_deref().map_or(key, Key::Name);

        if self.stacks.nodes.is_empty() {
            self.stacks.nodes.extend_from_slice(&table.first_nodes);
        }
        self.stacks.nodes.truncate(end);
        for at in first..end {
            let id = self.stacks.nodes[at];
            let node = &table.nodes[id];
            if node.stays {
                self.push_once(id, end);
            }
            let spelled_out = match key {
                Key::Name(name) | Key::Paired(name, _) => node.named(name),
                Key::Index(index) => node.indexed(index),
                Key::Other => None,
            };
            step.spells_out_key |= spelled_out.is_some();
            for child in spelled_out.into_iter().chain(node.any) {
                step.winner = step.winner.max(self.enter(child, end));
            }
        }
        step.nodes = (end, self.stacks.nodes.len());
        step
    }

    /// Stacks what can match below a node, and gives the path that ends at it.
    fn enter(&mut self, id: NodeId, start: usize) -> Option<EntryId> {
        let node = &self.table.nodes[id];
        if node.has_steps() {
            self.stacks.nodes.push(id);
        }
        if let Some(below) = node.below {
            self.push_once(below, start);
        }
        node.entry.inspect(|&id| self.note_entry(id))
    }

    fn push_once(&mut self, id: NodeId, start: usize) {
        if !self.stacks.nodes[start..].contains(&id) {
            self.stacks.nodes.push(id);
        }
    }

    #[inline]
    fn active_ids(&self, at: &Position) -> &[NodeId] {
        let stack =
            if self.stacks.nodes.is_empty() { &self.table.first_nodes } else { &self.stacks.nodes };
        &stack[at.nodes.0..at.nodes.1]
    }

    #[inline]
    pub(super) fn active(&self, at: &Position) -> impl Iterator<Item = &'r Node> {
        self.active_ids(at).iter().map(|&id| &self.table.nodes[id])
    }

    /// Whether any member may be picked, whatever its name, if the value here were an object.
    #[inline]
    pub(crate) fn selects_members(&self, at: &Position) -> bool {
        self.active(at).any(|node| node.any.is_some())
    }

    /// Whether a rule could pick elements, if the value here were an array.
    #[inline]
    pub(crate) fn selects_elements(&self, at: &Position) -> bool {
        at.let_off.is_some()
            || self.active(at).any(|node| node.any.is_some() || !node.indices.is_empty())
    }

    /// Whether a member or element of the value here could be omitted.
    pub(crate) fn may_omit_parts(&self, at: &Position) -> bool {
        self.table.omits_by_name || self.active(at).any(|node| node.may_omit)
    }
}
