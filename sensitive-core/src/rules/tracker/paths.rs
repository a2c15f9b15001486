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
    /// Takes each active node one step, and stacks those that it leads to.
    pub(super) fn step_paths(&mut self, from: &Position, key: Key<'_>) -> PathStep {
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
    pub(super) fn active(&self, at: &Position) -> impl Iterator<Item = &'r Node> {
        self.stacks.nodes[at.nodes.0..at.nodes.1].iter().map(|&id| &self.table.nodes[id])
    }

    /// Whether any member may be picked, whatever its name, if the value here were an object.
    #[inline]
    pub(crate) fn selects_members(&self, at: &Position) -> bool {
        self.active(at).any(|node| node.any.is_some())
    }

    /// Whether a path could pick elements, if the value here were an array.
    #[inline]
    pub(crate) fn selects_elements(&self, at: &Position) -> bool {
        self.active(at).any(|node| node.any.is_some() || !node.indices.is_empty())
    }

    /// Whether a member or element of the value here could be omitted.
    pub(crate) fn may_omit_parts(&self, at: &Position) -> bool {
        self.table.omits_by_name || self.active(at).any(|node| node.may_omit)
    }
}
